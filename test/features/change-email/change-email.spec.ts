import { PasskeyAccountService, PasskeyService } from 'nestjs-passkey';
import { newEmail, tokenIn, useAccountApp, withAccountApp } from '../../support/accounts.js';
import { bodyOf, expectRefusal, newDevice } from '../../support/client.js';
import { advanceClock, setClock } from '../../support/clock.js';
import { describeOnEachStorage, SQLITE } from '../../support/databases.js';
import { jwt } from '../../support/jwt.js';
import { User } from '../../support/user.entity.js';

const [MINUTE, HOUR] = [60_000, 3_600_000];
const OPTIONS = { changeEmail: true, confirmEmailUrl: '/confirm-email' };
const config = (options?) => ({ engine: SQLITE, users: User, options: { ...OPTIONS, ...options } });
const summaryOf = (mails) => mails.map(({ kind, to }) => `${kind} ${to}`).sort();

const confirm = (app, { token }, link) => app.post('email/confirm', { token: link }, { token });
const changeEmail = async (app, member, email = newEmail()) => {
  bodyOf(await confirm(app, member, await app.emailChangeToken(member, email)), 204);
  return email;
};

describeOnEachStorage('a change of email', (engine) => {
  const app = useAccountApp({ engine, users: User, options: OPTIONS });
  const accounts = () => app.nest.get(PasskeyAccountService);
  const passkeys = () => app.nest.get(PasskeyService);

  async function expectLinkRefused(member, link) {
    const email = await app.emailOf(member);
    await app.refuses(() => confirm(app, member, link), 400, 'email_link_invalid');
    expect(await app.emailOf(member)).toBe(email);
  }

  it('takes effect when the link is confirmed, and the old address hears of both steps', async () => {
    const member = await app.newMember();
    const heard = app.listenTo('email_change_requested', 'email_changed');
    const email = newEmail();
    const mails = await app.mailsFor(
      'email',
      { email: ` ${email.toUpperCase()} ` },
      { token: member.token },
    );
    expect(summaryOf(mails)).toEqual([
      `email_change ${email}`,
      `email_change_requested ${member.email}`,
    ]);
    const [toNew, toOld] = mails.sort((a, b) => a.kind.length - b.kind.length);
    expect(toNew.link).toMatch(/^https:\/\/acme.example\/confirm-email#token=pke_[\w-]+$/);
    expect(toNew.text).not.toContain(member.email);
    expect(JSON.stringify(toOld)).not.toMatch(new RegExp(`pke_|${email}`));
    expect(await app.emailOf(member)).toBe(member.email);

    bodyOf(await confirm(app, member, ` ${tokenIn(toNew)}\n`), 204);
    expect(await app.emailOf(member)).toBe(email);
    expect(summaryOf(await app.takeMails())).toEqual([`email_changed ${member.email}`]);
    expect(bodyOf(await app.get('signals', { token: member.token })).name).toBe(email);
    const userId = String(member.id);
    expect(heard).toEqual([
      ['email_change_requested', expect.objectContaining({ userId })],
      ['email_changed', expect.objectContaining({ userId })],
    ]);
    expect(JSON.stringify(heard)).not.toContain('@');
    await expectLinkRefused(member, tokenIn(toNew));
  });

  it('answers alike for an address that has an account, which gets a mail without a link', async () => {
    const [member, other] = [await app.newMember(), await app.newMember()];
    await app.takeMails();
    const ask = (email) => app.post('email', { email }, { token: member.token });
    const taken = await ask(other.email);
    const mails = await app.takeMails();
    expect(summaryOf(mails)).toEqual([
      `email_change_requested ${member.email}`,
      `email_in_use ${other.email}`,
    ]);
    expect(JSON.stringify(mails)).not.toContain('pke_');
    const free = await ask(newEmail());
    expect([taken.status, taken.body]).toEqual([free.status, free.body]);
  });

  it('is refused if someone has taken the address since, and works once it is free again', async () => {
    const [member, email] = [await app.newMember(), newEmail()];
    const link = await app.emailChangeToken(member, email);
    const other = await app.signUp({ email: email.toUpperCase() });
    await app.refuses(() => confirm(app, member, link), 409, 'account_exists');
    await app.dataSource.getRepository(User).delete(other.id);
    bodyOf(await confirm(app, member, link), 204);
  });

  it('is refused if only the unique index knows of the address', async () => {
    const [member, email] = [await app.newMember(), newEmail()];
    await app.signUp({ email, deletedAt: new Date() });
    const link = await app.emailChangeToken(member, email);
    await app.refuses(() => confirm(app, member, link), 409, 'account_exists');
  });

  it('needs a passkey from the last five minutes to ask, and any login to confirm', async () => {
    const member = await app.newMember();
    const link = await app.emailChangeToken(member);
    const ask = (as) => app.post('email', { email: newEmail() }, as);
    const password = { token: jwt.sign({ id: member.id }) };
    await app.refuses(() => ask({}), 401, 'unauthenticated');
    await app.refuses(() => ask(password), 403, 'passkey_required');
    await app.refuses(() => confirm(app, {}, link), 401, 'unauthenticated');
    advanceClock(6 * MINUTE);
    await app.refuses(() => ask({ token: member.token }), 403, 'passkey_required');
    expect(await app.takeMails()).toEqual([]);
    bodyOf(await confirm(app, password, link), 204);
  });

  it('works for no other user, and no other link works in its place', async () => {
    const [member, other] = [await app.newMember(), await app.newMember()];
    const link = await app.emailChangeToken(member);
    await expectLinkRefused(other, link);
    expect(bodyOf(await confirm(app, other, link), 400).message).toBe(
      'This link is for another user than the one who is signed in.',
    );
    await expectLinkRefused(member, await passkeys().createEnrollment(member.id));
    await expectLinkRefused(member, await app.recoveryToken(member));
    await app.refuses(
      () => app.post('register/options', {}, { token: link }),
      401,
      'unauthenticated',
    );
    bodyOf(await confirm(app, member, link), 204);
  });

  it.each([
    ['it has expired', () => advanceClock(16 * MINUTE)],
    ['the sessions are revoked', ({ id }) => passkeys().revokeSessions(id)],
    ['the links are revoked', ({ id }) => accounts().revokeEnrollments(id)],
    ['a lock-down', ({ token }) => app.post('lock-down', {}, { token })],
    ['its passkey is deleted', ({ id, passkey }) => passkeys().remove(id, passkey.id)],
    [
      'its passkey was disabled',
      async ({ id, passkey }) => {
        await passkeys().disable(id, passkey.id);
        await passkeys().enable(id, passkey.id);
      },
    ],
    ['another change', (member) => changeEmail(app, member)],
    ['a recovery', async (member) => app.redeem(await app.recoveryToken(member))],
  ])('does not work after %s', async (_, event) => {
    const member = await app.newMember();
    const link = await app.emailChangeToken(member);
    await event(member);
    await expectLinkRefused({ ...member, token: jwt.sign({ id: member.id }) }, link);
  });

  it('ends the earlier links, also if the address is changed back, and keeps sessions and codes', async () => {
    const member = await app.newMember();
    const [code] = await app.newCodes(member);
    const links = [await app.recoveryToken(member), await passkeys().createEnrollment(member.id)];
    await changeEmail(app, member);
    await changeEmail(app, member, member.email);
    for (const token of links)
      expectRefusal(await app.post('register/options', {}, { token }), 401, 'unauthenticated');
    expect(await app.statusOf(member.token)).toBe(200);
    await app.redeem(await app.tokenForCode(member, code));
  });

  it.each(['2031-03-09T00:00:00Z', '2031-03-09T14:27:31Z', '2031-03-09T23:59:59Z'])(
    'at %s delays recovery by mail for 72 hours, and says until when',
    async (time) => {
      setClock(time);
      const email = await changeEmail(app, await app.newMember());
      const end = Math.floor(Date.parse(time) / MINUTE + 1) * MINUTE + 72 * HOUR;
      const shownEnd = new Date(end).toLocaleString('en', {
        dateStyle: 'long',
        timeStyle: 'short',
        timeZone: 'UTC',
      });
      for (const now of [Date.parse(time) - MINUTE, Date.parse(time) + 30 * HOUR, end - 1]) {
        setClock(now);
        const [mail, ...others] = await app.mailsFor('recover', { email });
        expect([mail.kind, mail.link, others]).toEqual(['recovery_delayed', undefined, []]);
        expect(mail.text).toContain(`${shownEnd} UTC`);
      }
      setClock(end);
      await app.redeem(await app.recoveryToken({ email }));
    },
  );
});

describe('a passkey that may have come from a stolen password', () => {
  const app = useAccountApp(config());
  const ask = async (person) =>
    app.post('email', { email: newEmail() }, { token: await app.login(person) });

  it('counts only after 72 hours', async () => {
    const person = await app.enrol();
    await app.takeMails();
    advanceClock(71 * HOUR);
    expectRefusal(await ask(person), 403, 'passkey_too_new');
    expect(await app.takeMails()).toEqual([]);
    advanceClock(HOUR);
    bodyOf(await ask(person), 202);
  });

  it('cannot skip the wait by making a recovery code, and using it', async () => {
    const person = await app.enrol();
    const [code] = await app.newCodes(person);
    expectRefusal(
      await ask(await app.redeem(await app.tokenForCode(person, code))),
      403,
      'passkey_too_new',
    );
  });

  it('is not one from an enrollment link or a recovery mail', async () => {
    const person = await app.signUp();
    const passkeys = app.nest.get(PasskeyService);
    bodyOf(await ask(await app.redeem(await passkeys.createEnrollment(person.id))), 202);
    expect(JSON.stringify(await passkeys.list(person.id))).not.toContain('addedWith');
    bodyOf(await ask(await app.redeem(await app.recoveryToken(person))), 202);
  });

  it.each([[{ authGuards: [] }], [{ recovery: { codes: true } }]])(
    'does not wait with %j',
    (options) =>
      withAccountApp(config(options), async (other) => {
        const { token } = await other.newMember();
        const second = { device: newDevice() };
        await other.register(second, undefined, { token });
        bodyOf(
          await other.post('email', { email: newEmail() }, { token: await other.login(second) }),
          202,
        );
      }),
  );
});

describe('POST /email', () => {
  const app = useAccountApp(config());

  it.each([
    '',
    'name',
    'a@acme.example, b@acme.example',
    'a@acme.example\r\nBcc: b',
    'а@exämple.com',
    7,
  ])('refuses %j', async (email) => {
    const { token } = await app.newMember();
    await app.takeMails();
    await app.refuses(() => app.post('email', { email }, { token }), 400, 'validation_failed');
    expect(await app.takeMails()).toEqual([]);
  });

  it("mails the first link to an address, although another user has used up that address's limit", async () => {
    const [stranger, member, email] = [await app.newMember(), await app.newMember(), newEmail()];
    const sent = [];
    for (let count = 0; count < 5; count += 1)
      sent.push(...(await app.mailsFor('email', { email }, { token: stranger.token })));
    expect(sent.filter(({ to }) => to === email)).toHaveLength(3);
    await changeEmail(app, member, email);
  });

  it('has a link that survives a mail program which encodes its #', async () => {
    const token = await app.emailChangeToken(await app.newMember());
    const { status, headers } = await app.get(`/confirm-email%23token=${token}`);
    expect([status, headers.location]).toEqual([302, `/confirm-email#token=${token}`]);
  });
});

it('a user with an enabled passkey at another site can neither change the email nor delete the account', () => {
  const relyingParty = ({ headers }) => ({
    origins: [`https://${headers['x-site'] ?? 'acme.example'}`],
  });
  return withAccountApp(config({ relyingParty, deleteAccount: true }), async (app) => {
    const member = await app.newMember();
    const as = { token: member.token };
    const link = await app.emailChangeToken(member);
    const passkeys = app.nest.get(PasskeyService);
    const token = await passkeys.createEnrollment(member.id, { rpId: 'zeta.example' });
    const elsewhere = await app.register({ device: newDevice() }, undefined, {
      token,
      'x-site': 'zeta.example',
    });
    await app.refuses(
      () => app.post('email', { email: newEmail() }, as),
      409,
      'passkeys_elsewhere',
    );
    await app.refuses(() => confirm(app, member, link), 409, 'passkeys_elsewhere');
    await app.refuses(
      () => app.send('DELETE', 'account', undefined, as),
      409,
      'passkeys_elsewhere',
    );
    await passkeys.disable(member.id, elsewhere.id);
    bodyOf(await confirm(app, member, link), 204);
  });
});
