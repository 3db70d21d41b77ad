import { PasskeyService } from 'nestjs-passkey';
import { useAccountApp, withAccountApp } from '../../support/accounts.js';
import { bodyOf, cookiesOf, expectRefusal, newDevice, ORIGIN } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnAllPairs, SQLITE } from '../../support/databases.js';
import { jwt } from '../../support/jwt.js';
import { User } from '../../support/user.entity.js';

const TABLES = ['credentials', 'tokens', 'session_details', 'recovery_codes'];
const config = (options?) => ({
  engine: SQLITE,
  users: User,
  options: { deleteAccount: true, ...options },
});
const deleteAccount = (app, as) => app.send('DELETE', 'account', undefined, as);
const after = (ms, send) => new Promise((resolve) => setTimeout(resolve, ms)).then(send);

describeOnAllPairs('deleting an account', (engine) => {
  const app = useAccountApp({ engine, users: User, options: { deleteAccount: true } });

  it('removes the user and every way in, leaves others alone, and sends one last notice', async () => {
    const other = await app.newMember();
    const before = await app.rows(TABLES);
    const member = await app.newMember();
    const [code] = await app.newCodes(member);
    const links = [
      await app.recoveryToken(member),
      await app.nest.get(PasskeyService).createEnrollment(member.id),
    ];
    const heard = app.listenTo('account_deleted');

    bodyOf(await deleteAccount(app, { token: member.token }), 204);
    expect([await app.emailOf(member), await app.rows(TABLES)]).toEqual([undefined, before]);
    expect(await app.takeMails()).toEqual([
      expect.objectContaining({ kind: 'account_deleted', to: member.email }),
    ]);
    expect(heard).toEqual([
      ['account_deleted', expect.objectContaining({ userId: String(member.id) })],
    ]);
    expect([await app.statusOf(member.token), await app.statusOf(other.token)]).toEqual([401, 200]);
    expectRefusal(await app.post('login', await app.sign(member)), 401, 'unknown_credential');
    expectRefusal(
      await app.post('recover/code', { email: member.email, code }),
      401,
      'recovery_code_invalid',
    );
    for (const token of links)
      expectRefusal(await app.post('register/options', {}, { token }), 401, 'unauthenticated');
  });

  it('against logins, a new passkey and itself, leaves nothing behind and gives no 5xx', async () => {
    for (let round = 0; round < 10; round += 1) {
      const before = await app.rows(TABLES);
      const member = await app.newMember();
      const as = { token: member.token };
      const credential = await app.create({ device: newDevice() }, undefined, as);
      const assertions = [];
      for (let count = 0; count < 4; count += 1) assertions.push(await app.sign(member));
      const [first, second, ...others] = await Promise.all([
        after(4, () => deleteAccount(app, as)),
        after(round, () => deleteAccount(app, as)),
        after(round, () => app.post('register', credential, as)),
        ...assertions.map((assertion, index) =>
          after(round + 3 * index, () => app.post('login', assertion)),
        ),
      ]);
      expect([first.status, second.status].sort()).toEqual([204, 401]);
      for (const { status, body } of others) {
        expect([200, 401]).toContain(status);
        if (body.token) expect(await app.statusOf(body.token)).toBe(401);
      }
      expect(await app.rows(TABLES)).toEqual(before);
    }
  });
});

it('soft-deletes an entity that has a @DeleteDateColumn()', () =>
  withAccountApp(config(), async (app) => {
    bodyOf(await deleteAccount(app, { token: (await app.newMember()).token }), 204);
    const rows = await app.dataSource.getRepository(User).find({ withDeleted: true });
    expect(rows).toEqual([expect.objectContaining({ deletedAt: expect.any(Date) })]);
  }));

it('needs a passkey from the last five minutes', () =>
  withAccountApp(config(), async (app) => {
    const member = await app.newMember();
    await app.refuses(() => deleteAccount(app, {}), 401, 'unauthenticated');
    await app.refuses(
      () => deleteAccount(app, { token: jwt.sign({ id: member.id }) }),
      403,
      'passkey_required',
    );
    advanceClock(301_000);
    const refusal = await app.refuses(
      () => deleteAccount(app, { token: member.token }),
      403,
      'passkey_required',
    );
    bodyOf(
      await deleteAccount(app, { token: member.token, proof: await app.answer(refusal, member) }),
      204,
    );
  }));

it('can be refused by a policy, which needs no other method', () => {
  class KeepOwners {
    beforeAccountDeletion = ({ user }) => ({ refuse: `Hand ${user.email}'s team over first.` });
  }
  return withAccountApp(config({ policies: [KeepOwners] }), async (app) => {
    const { token, email } = await app.newMember();
    const { body } = await app.refuses(() => deleteAccount(app, { token }), 403, 'policy_refused');
    expect(body.message).toBe(`Hand ${email}'s team over first.`);
  });
});

it('in cookie mode, refuses another site and clears the cookies', () =>
  withAccountApp(
    config({ cookie: true, mailer: undefined, recovery: false, signUp: false }),
    async (app) => {
      const cookie = cookiesOf(await app.post('login', await app.sign(await app.enrol())));
      await app.refuses(
        () => deleteAccount(app, { cookie, origin: 'https://evil.example' }),
        401,
        'origin_mismatch',
      );
      const answer = await deleteAccount(app, { cookie, origin: ORIGIN });
      expect([answer.status, answer.headers['set-cookie'].length > 0, cookiesOf(answer)]).toEqual([
        204,
        true,
        '',
      ]);
    },
  ));

it('does not start with a class that has no delete method', () =>
  expect(withAccountApp(config({ deleteAccount: class Empty {} }))).rejects.toThrow(
    'needs a delete method',
  ));
