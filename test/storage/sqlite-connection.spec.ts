import { setTimeout as sleep } from 'node:timers/promises';
import { PasskeyCeremonies, PasskeyService } from 'nestjs-passkey';
import { AutofillService } from 'nestjs-passkey/autofill';
import { from, lastValueFrom } from 'rxjs';
import { useApp, withApp } from '../support/app.js';
import { certify } from '../support/certificates.js';
import { bodyOf, expectRefusal, newDevice } from '../support/client.js';
import { SQLITE } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { IPhone } from '../support/iphone.js';
import { openTransaction, rollBack } from '../support/transactions.js';
import { User } from '../support/user.entity.js';

const root = await certify(undefined, { ca: true });

describe("on SQLite's one connection", () => {
  const app = useApp({
    engine: SQLITE,
    users: User,
    orm: { autoLoadEntities: true },
    module: { imports: optionalModules({}, root.pem) },
  });

  /** Starts `work` while a transaction is open elsewhere, and rolls that back. */
  async function besideRollback(work, inTransaction?) {
    const end = await openTransaction(app.dataSource, inTransaction);
    const result = work();
    await Promise.race([result, sleep(150)]);
    await end();
    return result;
  }

  it("a login outlives the rollback of the app's transaction", async () => {
    const person = await app.enrol();
    const assertion = await app.sign(person);
    const { token } = bodyOf(await besideRollback(() => app.post('login', assertion)));
    bodyOf(await app.get('/me', { token }));
    expectRefusal(await app.post('login', assertion), 401, 'challenge_used');
  });

  it('so do a registration, a revocation, a profile and an App Attest key', async () => {
    const [person, revoked] = [await app.signUp(), await app.enrol()];
    const token = await app.login(revoked);
    const { challenge } = bodyOf(await app.post('/api/app-attest/challenge'));
    const attested = await new IPhone(root).attest(challenge);
    await besideRollback(() =>
      Promise.all([
        app.register(person),
        app.nest.get(PasskeyService).revokeSessions(revoked.id),
        app.nest.get(AutofillService).saveProfile(person.id, { phone: '1' }),
        app.post('/api/app-attest/keys', attested),
      ]),
    );
    await app.login(person);
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
    expect(await app.rows(['autofill_profiles', 'app_attest_keys'])).toMatchObject([[{}], [{}]]);
  });

  it('a guard does not see what that transaction has not committed', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    const deleteUser = (manager) => manager.delete(User, person.id);
    bodyOf(await besideRollback(() => app.get('/me', { token }), deleteUser));
  });

  it('no login is lost among many short transactions that roll back', async () => {
    const people = await Promise.all(
      [1, 2, 3, 4].map((n) => sleep(n * 100).then(() => app.enrol())),
    );
    let isOver = false;
    const churn = (async () => {
      while (!isOver) await rollBack(app.dataSource, () => sleep(2)).then(() => sleep(2));
    })();
    const logIn = async (person) => {
      const tokens = [];
      while (tokens.length < 10) tokens.push(await app.login(person));
      return tokens;
    };
    const tokens = await Promise.all(people.map(logIn)).finally(() => (isOver = true));
    await churn;
    for (const token of tokens.flat()) bodyOf(await app.get('/me', { token }));
  });

  it('a call from inside the transaction is part of it, since waiting would never end', async () => {
    const ceremonies = app.nest.get(PasskeyCeremonies);
    const signUp = async (manager) => {
      const user = await manager.save(User, { name: 'New', email: 'new@acme.example' });
      await ceremonies.finishRegistration(
        user,
        newDevice().create(await ceremonies.startRegistration(user)),
      );
      return user;
    };
    const before = await app.rows();
    await rollBack(app.dataSource, signUp);
    expect(await app.rows()).toEqual(before);
    const user = await app.dataSource.transaction(signUp);
    expect(await app.nest.get(PasskeyService).list(user)).toHaveLength(1);
  });

  it("code that ran an earlier transaction is not taken for a later one's", async () => {
    const { id } = await app.enrol();
    await app.dataSource.transaction(async () => undefined);
    await besideRollback(() => app.nest.get(PasskeyService).removeAll(id));
    expect(await app.nest.get(PasskeyService).list(id)).toEqual([]);
  });

  it('nor is code whose own transaction, begun inside the open one, has ended', async () => {
    const { id } = await app.enrol();
    await besideRollback(async () => {
      await app.dataSource.transaction(async () => undefined);
      await app.nest.get(PasskeyService).removeAll(id);
    });
    expect(await app.nest.get(PasskeyService).list(id)).toEqual([]);
  });

  it('nor is code that starts a transaction and goes on without it', async () => {
    const assertion = await app.sign(await app.enrol());
    const audit = rollBack(app.dataSource, () => sleep(150));
    await app.nest.get(PasskeyCeremonies).finishAuthentication(assertion);
    await audit;
    expectRefusal(await app.post('login', assertion), 401, 'challenge_used');
  });

  it('a call is still inside after a nested transaction, and after startTransaction()', async () => {
    const { id } = await app.enrol();
    const runner = app.dataSource.createQueryRunner();
    await runner.startTransaction();
    await runner.manager.transaction(async () => undefined);
    expect(await app.nest.get(PasskeyService).removeAll(id)).toBe(1);
    await runner.rollbackTransaction();
    expect(await app.nest.get(PasskeyService).list(id)).toHaveLength(1);
  });

  it('a call is still inside after the DataSource was initialized again', async () => {
    const { id } = await app.enrol();
    await app.dataSource.destroy();
    await app.dataSource.initialize();
    const removeAll = () => app.nest.get(PasskeyService).removeAll(id);
    expect(await app.dataSource.transaction(removeAll)).toBe(1);
  });

  it('the routes work inside a transaction that an interceptor opens for each request', () => {
    const configure = (nest) =>
      nest.useGlobalInterceptors({
        intercept: (_, next) =>
          from(other.dataSource.transaction(() => lastValueFrom(next.handle()))),
      });
    let other;
    return withApp({ engine: SQLITE, users: User, configure }, async (started) => {
      other = started;
      bodyOf(await other.get('/me', { token: await other.login(await other.enrol()) }));
      expect(other.logs).toEqual([expect.stringContaining("skip the module's routes")]);
    });
  });
});
