import { PasskeyService } from 'nestjs-passkey';
import {
  newEmail,
  outcomesOf,
  tokenIn,
  useAccountApp,
  withAccountApp,
} from '../../support/accounts.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnEachStorage, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const config = (options?) => ({
  engine: SQLITE,
  users: User,
  options: { signUpCode: true, ...options },
});

async function ask(app, email = newEmail(), name?) {
  await app.takeMails();
  const { request_token } = bodyOf(await app.post('signup', { email, name }), 202);
  const [mail] = await app.takeMails();
  const enter = (code = mail.code) => app.post('signup/code', { request_token, code });
  return { email, request_token, mail, enter };
}
const tokenOf = async (answer) => bodyOf(await answer).enrollment_token;

describeOnEachStorage('the code in a sign-up mail', (engine) => {
  const app = useAccountApp({ ...config(), engine });
  const expectWrong = (send) => app.refuses(send, 401, 'sign_up_code_invalid');

  it('creates the account, and ends the link', async () => {
    const heard = app.listenTo('signed_up');
    const { email, mail, enter } = await ask(app, newEmail(), 'New Member');
    expect(mail.code).toMatch(/^[0-9A-HJKMNP-TV-Z]{5}-[0-9A-HJKMNP-TV-Z]{5}$/);
    expect(mail.text).toContain(`\n\n${mail.code}\n\n`);
    expect(mail.html).toContain(`>${mail.code}</strong>`);
    const { user, token } = await app.redeem(await tokenOf(enter()), { login: true });
    expect([user, await app.statusOf(token)]).toEqual([
      { id: user.id, email, name: 'New Member' },
      200,
    ]);
    expect(heard).toEqual([['signed_up', expect.objectContaining({ emailVerified: true })]]);

    // Neither works again, even once the address is free.
    await app.dataSource.getRepository(User).update(user.id, { email: newEmail() });
    await expectWrong(enter);
    expectRefusal(
      await app.post('register/options', {}, { token: tokenIn(mail) }),
      401,
      'unauthenticated',
    );
  });

  it('ends with the link, and so does the token that it gave', async () => {
    const { mail, enter } = await ask(app);
    const token = await tokenOf(enter());
    await app.redeem(tokenIn(mail));
    await expectWrong(enter);
    expectRefusal(await app.post('register/options', {}, { token }), 401, 'unauthenticated');
  });

  it('has one winner in a race with the link', async () => {
    const { email, mail, enter } = await ask(app);
    const tokens = [tokenIn(mail), await tokenOf(enter()), await tokenOf(enter())];
    const outcomes = await outcomesOf(await Promise.all(tokens.map((token) => app.prepare(token))));
    expect(outcomes).toEqual([
      '200',
      ...Array(2).fill(expect.stringMatching(/^(unauthenticated|account_exists)$/)),
    ]);
    expect((await app.usersWith(email))[0].passkeys).toHaveLength(1);
  });
});

describe('a sign-up code', () => {
  const app = useAccountApp(config());
  const expectWrong = (send) => app.refuses(send, 401, 'sign_up_code_invalid');

  it('is read however it is typed', async () => {
    const { mail, enter } = await ask(app);
    const wide = mail.code.replace(/\w/g, (letter) =>
      String.fromCharCode(letter.charCodeAt(0) + 0xfee0),
    );
    for (const code of [
      ` ${mail.code.toLowerCase()}\n`,
      mail.code.replace('-', ' ').replaceAll('0', 'o'),
      wide,
    ])
      bodyOf(await enter(code));
  });

  it('works only with its own request, also for the same address', async () => {
    const first = await ask(app);
    const second = await ask(app, first.email);
    const heard = app.listenTo('sign_up_failed');
    await expectWrong(() => first.enter(second.mail.code));
    await expectWrong(() => first.enter('-'));
    await expectWrong(() =>
      app.post('signup/code', { request_token: tokenIn(first.mail), code: first.mail.code }),
    );
    expect(heard).toHaveLength(3);
    expectRefusal(
      await app.post('register/options', {}, { token: first.request_token }),
      401,
      'unauthenticated',
    );
    bodyOf(await first.enter());
  });

  it('expires with the link, and so does its token', async () => {
    const { enter } = await ask(app);
    advanceClock(14 * 60_000);
    const token = await tokenOf(enter());
    advanceClock(60_000);
    await expectWrong(enter);
    expectRefusal(await app.post('register/options', {}, { token }), 401, 'unauthenticated');
  });

  it('is not mailed to an address that has an account, whose answer looks the same', async () => {
    await app.signUp({ email: 'taken@acme.example' });
    const [taken, free] = [
      await ask(app, 'taken@acme.example'),
      await ask(app, 'spare@acme.example'),
    ];
    expect([taken.mail.kind, taken.mail.code]).toEqual(['account_exists', undefined]);
    expect(taken.request_token).toHaveLength(free.request_token.length);
    const [first, second] = [await taken.enter('AAAAA-AAAAA'), await free.enter('AAAAA-AAAAA')];
    expect([first.status, first.body]).toEqual([second.status, second.body]);
  });

  it('is not in a recovery mail', async () => {
    const [mail] = await app.mailsFor('recover', await app.signUp());
    expect([mail.kind, mail.code]).toEqual(['recovery', undefined]);
  });
});

it.each([
  ['its code is disabled', ({ enter }) => tokenOf(enter()), false],
  ['its link is spared', ({ mail }) => tokenIn(mail), true],
])('at a recovery on another site, a passkey from %s', (_, tokenFrom, isSpared) => {
  const relyingParty = ({ headers }) => ({
    origins: [`https://${headers['x-site'] ?? 'acme.example'}`],
  });
  return withAccountApp(config({ relyingParty }), async (app) => {
    const signUp = await ask(app);
    const { user } = await app.redeem(await tokenFrom(signUp), { login: true });
    app.headers = { 'x-site': 'zeta.example' };
    await app.redeem(await app.recoveryToken(signUp));
    expect((await app.nest.get(PasskeyService).list(user.id))[0].enabled).toBe(isSpared);
  });
});

it("comes after the link in an app's own wording, which need not know of it", () =>
  withAccountApp(
    config({ mailText: { sign_up: { body: 'Hi\n\n{link}\n\nBye' } } }),
    async (app) => {
      const { mail } = await ask(app);
      expect(mail.text).toMatch(
        new RegExp(`^Hi\\n\\nhttps:.+\\n\\nDid you start.+\\n\\n${mail.code}\\n\\nBye\\n$`),
      );
    },
  ));

it('is in no mail without the option', () =>
  withAccountApp(config({ signUpCode: false }), async (app) => {
    const { mail, request_token, enter } = await ask(app);
    expect([mail.code, request_token, (await enter('A')).status]).toEqual([
      undefined,
      undefined,
      404,
    ]);
    expect(mail.text).not.toContain('code');
  }));

it('is not logged if the mailer quotes it in an error', () => {
  const send = ({ code }) => Promise.reject(new Error(`550 <${code}>`));
  return withAccountApp(config({ mailer: { send } }), async (app) => {
    await app.mailsFor('signup', { email: newEmail() });
    expect(app.logs.join()).toContain('550 <…>');
  });
});

it.each([
  [{ signUp: false }, 'signUpCode needs signUp and a mailer'],
  [{ mailer: undefined, recovery: false }, 'signUpCode needs signUp and a mailer'],
  [{ mailText: { sign_up: { codeText: 'Enter the code.' } } }, 'codeText must contain {code}'],
])('the app does not start with %j', (options, message) =>
  expect(withAccountApp(config(options))).rejects.toThrow(message),
);
