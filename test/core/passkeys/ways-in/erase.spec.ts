import { PasskeyAccountService, PasskeyService } from 'nestjs-passkey';
import { PasskeyStorage } from 'nestjs-passkey/sql';
import { useAccountApp, withAccountApp } from '../../../support/accounts.js';
import { withApp } from '../../../support/app.js';
import { bodyOf, expectRefusal } from '../../../support/client.js';
import {
  describeOn,
  describeOnEachStorage,
  MYSQL,
  POSTGRES,
  SQLITE,
} from '../../../support/databases.js';
import { optionalModules } from '../../../support/everything.js';
import { User } from '../../../support/user.entity.js';

const TABLES = ['credentials', 'tokens', 'session_details', 'recovery_codes', 'autofill_profiles'];

describeOnEachStorage('erase', (engine) => {
  const module = { imports: optionalModules({}, undefined, engine) };
  const app = useAccountApp({ users: User, engine, module });
  const accounts = () => app.nest.get(PasskeyAccountService);

  async function withEverything() {
    const person = await app.enrol();
    await app.newCodes(person);
    const token = await app.login(person);
    bodyOf(await app.send('PUT', '/api/autofill/profile', { phone: '1' }, { token }));
    return { ...person, link: await app.nest.get(PasskeyService).createEnrollment(person.id) };
  }

  it("deletes one user's rows from every table, also after a soft delete, and mails nothing", async () => {
    await withEverything();
    const before = await app.rows(TABLES);
    const person = await withEverything();
    const [users, heard] = [app.dataSource.getRepository(User), app.listenTo('removed')];
    await app.takeMails();
    await users.softDelete(person.id);
    await accounts().erase(person.id);
    await users.restore(person.id);

    expect([await app.rows(TABLES), heard.length, await app.takeMails()]).toEqual([before, 1, []]);
    const answer = await app.post('register/options', {}, { token: person.link });
    expectRefusal(answer, 401, 'unauthenticated');
  });

  it.each(['erase', 'lockDown', 'revokeEnrollments', 'removeRecoveryCodes', 'endSessions'])(
    "%s is rolled back with the app's transaction, and emits nothing",
    async (method) => {
      const person = await withEverything();
      const before = await app.rows([...TABLES, 'nonces']);
      const heard = app.listenTo('removed', 'disabled', 'session_ended');
      const undone = app.nest.get(PasskeyStorage).transaction(async ({ manager }) => {
        await accounts().using(manager)[method](person.id);
        throw new Error('undone');
      });
      await expect(undone).rejects.toThrow('undone');
      expect([await app.rows([...TABLES, 'nonces']), heard]).toEqual([before, []]);
    },
  );

  it('lets a link work that is made after it in the same transaction', async () => {
    const person = await withEverything();
    const link = await app.nest.get(PasskeyStorage).transaction(async ({ manager }) => {
      await accounts().using(manager).erase(person.id);
      return app.nest.get(PasskeyService).using(manager).createEnrollment(person);
    });
    await app.redeem(link);
  });
});

for (const engine of [MYSQL, POSTGRES])
  describeOn(engine, "a lock-down in the app's transaction", () => {
    const app = useAccountApp({ users: User, engine });

    it('ends the codes and links that were made since that began', async () => {
      const person = await app.enrol();
      const accounts = app.nest.get(PasskeyAccountService);
      const token = await app.dataSource.transaction(async (manager) => {
        await manager.count(User);
        await app.newCodes(person);
        await accounts.revokeEnrollments(person.id);
        const link = await app.nest.get(PasskeyService).createEnrollment(person.id);
        await accounts.using(manager).lockDown(person.id);
        return link;
      });
      expect(await accounts.countRecoveryCodes(person.id)).toBe(0);
      expectRefusal(await app.post('register/options', {}, { token }), 401, 'unauthenticated');
    });

    it('can be made of disableAll in it, and removeRecoveryCodes outside it', async () => {
      const [person, accounts] = [await app.enrol(), app.nest.get(PasskeyAccountService)];
      await app.newCodes(person);
      await app.dataSource.transaction(async (manager) => {
        await app.nest.get(PasskeyService).using(manager).disableAll(person.id);
        await accounts.removeRecoveryCodes(person.id);
      });
      expect(await accounts.countRecoveryCodes(person.id)).toBe(0);
    });

    it('is one transaction of its own if the manager is in none', async () => {
      const person = await app.enrol();
      const accounts = app.nest.get(PasskeyAccountService).using(app.dataSource.manager);
      // The codes are ended after the passkeys are disabled, and that now fails.
      await app.dataSource.query('ALTER TABLE passkey_recovery_codes RENAME TO elsewhere');
      await expect(accounts.lockDown(person.id)).rejects.toThrow('passkey_recovery_codes');
      await app.dataSource.query('ALTER TABLE elsewhere RENAME TO passkey_recovery_codes');
      await app.login(person);
    });
  });

it('the three methods work in an app that has no optional table', () =>
  withApp({ users: User, engine: SQLITE }, async (app) => {
    const person = await app.enrol();
    for (const method of ['revokeEnrollments', 'lockDown', 'erase'])
      await app.nest.get(PasskeyAccountService)[method](person);
    expect(await app.rows(['credentials'])).toEqual([[]]);
  }));

it("erase ends the sessions that the app's class lists, with their IP addresses", () => {
  const sessions = new Set();
  class Sessions {
    issue = async (session) => void sessions.add(session);
    resolve = async () => undefined;
    list = async () => [...sessions];
    end = async (session) => void sessions.delete(session);
  }
  const config = { users: User, engine: SQLITE, options: { sessions: Sessions } };
  return withAccountApp(config, async (app) => {
    const person = await app.enrol();
    await app.login(person);
    expect(sessions.size).toBe(1);
    await app.nest.get(PasskeyAccountService).erase(person);
    expect(sessions.size).toBe(0);
  });
});

describeOnEachStorage('an app that lacks the table of its recovery codes', (engine) => {
  it('still changes accounts, and ends codes as soon as the table is there', () =>
    withAccountApp({ users: User, engine }, async (first) => {
      const person = await first.enrol();
      await first.newCodes(person);
      await first.dataSource.query('ALTER TABLE passkey_recovery_codes RENAME TO elsewhere');
      await withAccountApp({ users: User, database: first.database }, async (app) => {
        const accounts = app.nest.get(PasskeyAccountService);
        await accounts.erase(await app.enrol());
        await app.dataSource.query('ALTER TABLE elsewhere RENAME TO passkey_recovery_codes');
        await accounts.lockDown(person);
        expect(await accounts.countRecoveryCodes(person)).toBe(0);
      });
    }));
});
