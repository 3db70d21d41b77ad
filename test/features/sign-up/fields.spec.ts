import { BadRequestException } from '@nestjs/common';
import { newEmail, useAccountApp, withAccountApp } from '../../support/accounts.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const config = (options) => ({ engine: SQLITE, users: User, options });
const created = [];
beforeEach(() => (created.length = 0));

class PlainSignUp {
  create(user, manager) {
    created.push(user);
    return manager.save(User, { email: user.email, name: user.name });
  }
}

class InvitedSignUp extends PlainSignUp {
  async checkFields({ invitation }, { email }) {
    if (invitation !== 'OPEN') throw new BadRequestException('This invitation is not known.');
    return { invitedAs: email };
  }
}

const GOOD = { invitation: 'OPEN' };

describe.each([false, true])('with checkFields, and signUpCode: %s', (signUpCode) => {
  const app = useAccountApp(config({ signUp: InvitedSignUp, signUpCode }));

  it('create gets what checkFields makes of the fields that come with the passkey', async () => {
    const email = newEmail();
    await app.redeem(await app.signUpToken(email), { fields: { ...GOOD, isAdmin: true } });
    expect(created).toEqual([{ email, name: '', fields: { invitedAs: email } }]);
  });

  it('the fields of /signup do not count, and a refusal costs neither the link nor the passkey', async () => {
    const [mail] = await app.mailsFor('signup', { email: newEmail(), fields: GOOD });
    const send = await app.prepare(mail.link.split('=')[1]);
    const before = await app.rows();
    for (const fields of [undefined, null, { invitation: 'GUESS' }])
      expect(bodyOf(await send({ fields }), 400).message).toBe('This invitation is not known.');
    expect([await app.rows(), created]).toEqual([before, []]);
    bodyOf(await send({ fields: GOOD }));
  });

  it('wrong fields are refused before the mail, and before the prompt', async () => {
    const token = await app.signUpToken();
    bodyOf(await app.post('signup', { email: newEmail(), fields: {} }), 400);
    expect(await app.takeMails()).toEqual([]);
    bodyOf(await app.post('register/options', { fields: {} }, { token }), 400);
    bodyOf(await app.post('register/options', { fields: GOOD }, { token }));
  });

  it('the fields must be an object of at most 1 KB', async () => {
    const send = await app.prepare(await app.signUpToken());
    const padded = (bytes) => ({
      ...GOOD,
      x: 'a'.repeat(bytes - JSON.stringify({ ...GOOD, x: '' }).length),
    });
    for (const fields of ['OPEN', [GOOD], 7, padded(1025), { ...GOOD, x: 'é'.repeat(600) }])
      await app.refuses(() => send({ fields }), 400, 'validation_failed');
    const raw = `{"email":"${newEmail()}","fields":{"x":${'['.repeat(40_000)}${']'.repeat(40_000)}}}`;
    expectRefusal(await app.post('signup', undefined, { raw }), 400, 'validation_failed');
    bodyOf(await send({ fields: padded(1024) }));
  });

  it('other registrations need no fields', async () => {
    await app.redeem(await app.recoveryToken(await app.enrol()));
    expect(created).toEqual([]);
  });
});

it('without a mailer, /signup checks the fields too', () =>
  withAccountApp(
    config({ signUp: InvitedSignUp, mailer: undefined, recovery: false }),
    async (app) => {
      bodyOf(await app.post('signup', { email: newEmail(), fields: {} }), 400);
      bodyOf(await app.post('signup', { email: newEmail(), fields: GOOD }));
    },
  ));

it('without checkFields, no fields reach the class', () =>
  withAccountApp(config({ signUp: PlainSignUp }), async (app) => {
    const email = newEmail();
    await app.redeem(await app.signUpToken(email), { fields: 'anything' });
    expect(created).toStrictEqual([{ email, name: '' }]);
  }));

it('with pages.termsUrl, every sign-up must agree to the terms', () =>
  withAccountApp(config({ cookie: true, pages: { termsUrl: '/terms' } }), async (app) => {
    const send = await app.prepare(await app.signUpToken());
    for (const fields of [undefined, { terms: false }, { terms: 'false' }])
      await app.refuses(() => send({ fields }), 400, 'validation_failed');
    bodyOf(await send({ fields: { terms: true } }));
  }));

it.each([
  [{ signUp: false, pages: { termsUrl: '/terms' } }, 'pages.termsUrl needs signUp'],
  [{ pages: { termsUrl: 'javascript:alert(1)' } }, 'termsUrl must be a path such as /terms'],
])('the app does not start with %j', (options, message) =>
  expect(withAccountApp(config({ cookie: true, ...options }))).rejects.toThrow(message),
);
