import { setTimeout as sleep } from 'node:timers/promises';
import { Passkey, PasskeyEvents, PasskeyService } from 'nestjs-passkey';
import { AutofillService } from 'nestjs-passkey/autofill';
import { useApp } from '../support/app.js';
import { bodyOf } from '../support/client.js';
import { describeOn, describeOnAllPairs, MYSQL, POSTGRES } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { foreignPasskey, openTransaction } from '../support/transactions.js';
import { User } from '../support/user.entity.js';

const configFor = (engine, poolSize) => ({
  engine,
  users: User,
  options: { databaseTimeoutMs: 1000 },
  orm: { autoLoadEntities: true, poolSize },
  module: { imports: optionalModules({}, undefined, engine) },
});

/** Long enough for a statement that was waiting to have run. */
const settle = () => sleep(300);
const TABLES = ['credentials', 'tokens', 'nonces', 'autofill_profiles'];

describeOnAllPairs('a call that timed out waiting for a lock', (engine) => {
  const app = useApp(configFor(engine));

  const changes = [
    ['removeAll', (id) => app.nest.get(PasskeyService).removeAll(id)],
    ['disableAll', (id) => app.nest.get(PasskeyService).disableAll(id)],
  ];
  // These wait for the lock on the user, to which only TypeORM's tables have a foreign key.
  const inserts = [
    ['import', (id) => app.nest.get(PasskeyService).import(id, foreignPasskey())],
    ['saveProfile', (id) => app.nest.get(AutofillService).saveProfile(id, { phone: '1' })],
  ];

  it.each(engine.isSql ? changes : [...changes, ...inserts])(
    'never takes effect: %s',
    async (_, call) => {
      const { id, passkey } = await app.enrol();
      const before = await app.rows(TABLES);
      const events = [];
      for (const name of ['passkey.removed', 'passkey.disabled'])
        app.nest.get(PasskeyEvents).on(name, (event) => events.push(event));
      const end = await openTransaction(app.dataSource, async (manager) => {
        await manager.update(Passkey, passkey.id, { label: 'Locked' });
        await manager.delete(User, id);
      });
      await expect(call(id).finally(end)).rejects.toThrow(/within 1000 ms.*using\(manager\)/);
      await settle();
      expect([await app.rows(TABLES), events]).toEqual([before, []]);
    },
  );
});

for (const engine of [MYSQL, POSTGRES]) {
  describeOn(engine, 'a call that timed out', () => {
    const app = useApp(configFor(engine, 2));

    it('waiting for a connection is never sent', async () => {
      const ends = [await openTransaction(app.dataSource), await openTransaction(app.dataSource)];
      const deletion = app.nest.get(AutofillService).deleteProfile(1);
      await expect(deletion.finally(() => Promise.all(ends.map((end) => end())))).rejects.toThrow(
        'within 1000 ms',
      );
      await settle();
      expect(app.statements.filter((sql) => sql.startsWith('DELETE'))).toEqual([]);
    });

    it('in the first look-up by email, which may first ask for a collation, is a 500 too', async () => {
      const ends = [await openTransaction(app.dataSource), await openTransaction(app.dataSource)];
      const options = app.post('verify/options', { email: 'someone@acme.example' });
      bodyOf(await options.finally(() => Promise.all(ends.map((end) => end()))), 500);
      expect(app.logs.splice(0)).toEqual([expect.stringContaining('within 1000 ms')]);
    });

    it("in a login's write, which has no transaction to roll back, is cancelled", async () => {
      const person = await app.enrol();
      const assertion = await app.sign(person);
      const end = await openTransaction(app.dataSource, (manager) =>
        manager.update(Passkey, person.passkey.id, { label: 'Locked' }),
      );
      const before = await app.rows(['credentials', 'tokens']);
      bodyOf(await app.post('login', assertion), 500);
      await sleep(1000).finally(end);
      await settle();
      expect(app.logs).toEqual([expect.stringContaining('may still take effect')]);
      expect(await app.rows(['credentials', 'tokens'])).toEqual(before);
      await app.login(person);
    });
  });
}
