import { setTimeout as sleep } from 'node:timers/promises';
import { CacheModule } from '@nestjs/cache-manager';
import { Passkey, PasskeyEvents, PasskeyService } from 'nestjs-passkey';
import { AppAttestService } from 'nestjs-passkey/app-attest';
import { AutofillService } from 'nestjs-passkey/autofill';
import { DataSource } from 'typeorm';
import { useApp, withApp } from '../support/app.js';
import { certify } from '../support/certificates.js';
import { bodyOf, expectRefusal, newDevice } from '../support/client.js';
import { describeOn, describeOnEachDatabase, MYSQL, POSTGRES } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { IPhone } from '../support/iphone.js';
import { foreignPasskey, rollBack } from '../support/transactions.js';
import { User } from '../support/user.entity.js';

const root = await certify(undefined, { ca: true });
let people = 0;
const saveUser = (manager) =>
  manager.save(User, { name: 'New', email: `new${++people}@acme.example` });

describeOnEachDatabase('using(manager)', (engine) => {
  const app = useApp({
    engine,
    users: User,
    orm: { autoLoadEntities: true, poolSize: engine.variable && 3 },
    module: { imports: [CacheModule.register(), ...optionalModules({}, root.pem)] },
  });
  let passkeys, events;
  beforeAll(() => {
    passkeys = app.nest.get(PasskeyService);
    for (const name of ['renamed', 'disabled', 'enabled', 'removed'])
      app.nest.get(PasskeyEvents).on(`passkey.${name}`, () => events.push(name));
  });
  beforeEach(() => (events = []));

  it('enrols a user who is saved in the same transaction', async () => {
    const token = await app.dataSource.transaction(async (manager) =>
      passkeys.using(manager).createEnrollment(await saveUser(manager)),
    );
    const person = { device: newDevice() };
    await app.register(person, {}, { token });
    await app.login(person);
  });

  it('removes the passkeys of a user who is being deleted, and sends its events after the commit', async () => {
    const person = await app.enrol();
    await app.dataSource.transaction(async (manager) => {
      await manager.update(Passkey, person.passkey.id, { label: 'Locked' });
      expect(await passkeys.using(manager).removeAll(person.id)).toBe(1);
      await manager.delete(User, person.id);
      await sleep(20);
      expect(events).toEqual([]);
    });
    expect([events, await app.stored(person.passkey)]).toEqual([['removed'], null]);
  });

  it('changes nothing and sends nothing when the transaction is rolled back', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    const before = await app.rows();
    await rollBack(app.dataSource, async (manager) => {
      const inside = passkeys.using(manager);
      const { id } = await inside.import(person.id, foreignPasskey());
      expect((await inside.list(person.id))[1].id).toBe(id);
      await inside.rename(person.id, person.passkey, 'New');
      await inside.disable(person.id, person.passkey);
      await inside.enable(person.id, person.passkey);
      await inside.revokeSessions(person.id);
      expect(await inside.list(person.id)).toMatchObject([{ label: 'New' }, {}]);
      expect(await inside.removeAll(person.id)).toBe(2);
    });
    // A later commit must not send what the rollback dropped.
    await app.dataSource.transaction(saveUser);
    expect([events, await app.rows()]).toEqual([[], before]);
    bodyOf(await app.get('/me', { token }));
  });

  it('drops the events of a nested transaction that is rolled back, and keeps the others', async () => {
    const { id, passkey } = await app.enrol();
    await app.dataSource.transaction(async (manager) => {
      await manager.transaction((inner) => passkeys.using(inner).rename(id, passkey, 'New'));
      await rollBack(manager, (inner) => passkeys.using(inner).remove(id, passkey));
      await passkeys.using(manager).disable(id, passkey);
      expect(events).toEqual([]);
    });
    expect(events).toEqual(['renamed', 'disabled']);
    expect(await app.stored(passkey)).toMatchObject({ label: 'New', enabled: false });
  });

  it("leaves the app's transaction usable after a refusal", async () => {
    const person = await app.enrol();
    const credential = { ...foreignPasskey(), credentialId: person.passkey.credential_id };
    const user = await app.dataSource.transaction(async (manager) => {
      await expect(passkeys.using(manager).import(person.id, credential)).rejects.toMatchObject({
        code: 'credential_exists',
      });
      // Both take the same next place, so one of them is refused by the database and tries again.
      await Promise.all(
        [1, 2].map(() => passkeys.using(manager).import(person.id, foreignPasskey())),
      );
      return saveUser(manager);
    });
    expect(await passkeys.list(person.id)).toHaveLength(3);
    expect(await app.dataSource.manager.existsBy(User, { id: user.id })).toBe(true);
  });

  it('stops when the transaction is rolled back in the middle of a call', async () => {
    const { id } = await app.enrol();
    for (let more = 0; more < 4; more++) await passkeys.import(id, foreignPasskey());
    for (let statements = 0; statements < 4; statements++) {
      let removal;
      await rollBack(app.dataSource, async (manager) => {
        removal = passkeys
          .using(manager)
          .removeAll(id)
          .catch((error) => error.message);
        for (let sent = 0; sent < statements; sent++) await manager.query('SELECT 1');
      });
      expect(await removal).toContain('has ended');
      expect([(await passkeys.list(id)).length, events]).toEqual([5, []]);
    }
  });

  it('still sends events after the DataSource was initialized again', async () => {
    const { id } = await app.enrol();
    await app.dataSource.destroy();
    await app.dataSource.initialize();
    await app.dataSource.transaction((manager) => passkeys.using(manager).removeAll(id));
    expect(events).toEqual(['removed']);
  });

  it('is the plain service for a manager that is in no transaction', async () => {
    const { id, passkey } = await app.enrol();
    await passkeys.using(app.dataSource.manager).rename(id, passkey, 'New');
    expect([events, (await app.stored(passkey)).label]).toEqual([['renamed'], 'New']);
  });

  it('refuses what is not a manager of its DataSource', () => {
    const other = new DataSource({ type: 'better-sqlite3', database: ':memory:' });
    expect(() => passkeys.using(other.manager)).toThrow('another DataSource');
    expect(() => passkeys.using(undefined)).toThrow('needs an EntityManager');
  });

  it("works for autofill's profiles, whose cache shows a change only after the commit", async () => {
    const autofill = app.nest.get(AutofillService);
    const person = await app.enrol();
    const as = { token: await app.login(person) };
    const shown = async () =>
      bodyOf(await app.get('/api/autofill/suggestions', as)).preferred_payment;
    await rollBack(app.dataSource, (manager) =>
      autofill.using(manager).recordPurchase(person.id, 'Card'),
    );
    expect(await shown()).toBeUndefined();
    await app.dataSource.transaction(async (manager) => {
      await autofill.using(manager).saveProfile(await saveUser(manager), { phone: '1' });
      await autofill.using(manager).recordPurchase(person.id, 'Invoice');
      // This read puts the old profile in the cache. On SQLite it would wait for the commit.
      if (engine.variable) expect(await shown()).toBeUndefined();
    });
    expect(await shown()).toBe('Invoice');
  });

  it("works for App Attest's keys", async () => {
    const [keys, phone] = [app.nest.get(AppAttestService), new IPhone(root)];
    const { challenge } = bodyOf(await app.post('/api/app-attest/challenge'));
    bodyOf(await app.post('/api/app-attest/keys', await phone.attest(challenge)));
    await rollBack(app.dataSource, async (manager) => {
      expect(await keys.using(manager).remove(phone.keyId)).toBe(true);
      expect(await keys.using(manager).receipt(phone.keyId)).toBeUndefined();
    });
    expect(await keys.receipt(phone.keyId)).toBeDefined();
  });
});

for (const engine of [MYSQL, POSTGRES]) {
  describeOn(engine, 'using(manager) beside other connections', () => {
    const app = useApp({
      engine,
      users: User,
      orm: { autoLoadEntities: true, poolSize: 3 },
      module: { imports: optionalModules() },
    });

    it('needs no second connection, so parallel transactions do not exhaust the pool', async () => {
      const signUp = async (manager) => {
        const [user, inside] = [
          await saveUser(manager),
          app.nest.get(PasskeyService).using(manager),
        ];
        await inside.import(user, foreignPasskey());
        await inside.createEnrollment(user);
        return inside.removeAll(user);
      };
      const all = Array.from({ length: 12 }, () => app.dataSource.transaction(signUp));
      expect(await Promise.all(all)).toEqual(Array(12).fill(1));
    });

    it('adds to what others committed after the transaction began', async () => {
      const [passkeys, autofill] = [app.nest.get(PasskeyService), app.nest.get(AutofillService)];
      const { id } = await app.enrol();
      await autofill.recordPurchase(id, 'Card');
      await app.dataSource.transaction(async (manager) => {
        await passkeys.using(manager).list(id);
        await passkeys.import(id, foreignPasskey());
        await autofill.saveProfile(id, { phone: '1' });
        await passkeys.using(manager).import(id, foreignPasskey());
        await autofill.using(manager).recordPurchase(id, 'Card');
      });
      expect([(await passkeys.list(id)).length, (await autofill.suggestions(id)).phone]).toEqual([
        3,
        '1',
      ]);
    });

    it.each(['disableAll', 'removeAll', 'revokeSessions'])(
      '%s also ends a passkey that was added after the transaction began',
      async (method) => {
        const person = await app.signUp();
        const token = await app.dataSource.transaction(async (manager) => {
          await manager.findOneBy(User, { id: person.id });
          await app.register(person);
          const issued = await app.login(person);
          await app.nest.get(PasskeyService).using(manager)[method](person.id);
          return issued;
        });
        expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
      },
    );

    it('refuses a call that comes after the transaction has ended', async () => {
      const { id } = await app.enrol();
      const late = await app.dataSource.transaction(async (manager) =>
        app.nest.get(PasskeyService).using(manager),
      );
      await expect(late.removeAll(id)).rejects.toThrow('has ended');
      expect(await app.nest.get(PasskeyService).list(id)).toHaveLength(1);
    });
  });
}

describeOn(POSTGRES, 'using(manager)', (engine) => {
  it('does not hide an error that has aborted the transaction', () =>
    withApp({ engine, users: User }, (app) =>
      expect(
        app.dataSource.transaction((manager) =>
          app.nest.get(PasskeyService).using(manager).list('x'),
        ),
      ).rejects.toThrow('invalid input syntax'),
    ));
});

describeOnEachDatabase('using(manager) with a user provider', (engine) => {
  it('takes a whole user as it is, since the provider cannot see the transaction', async () => {
    const committed = new Map();
    class Directory {
      findById = (id) => committed.get(id);
      findByEmail = () => undefined;
    }
    await withApp({ engine, users: User, options: { users: Directory } }, async (app) => {
      const passkeys = app.nest.get(PasskeyService);
      const [user, token] = await app.dataSource.transaction(async (manager) => {
        const saved = await saveUser(manager);
        return [saved, await passkeys.using(manager).createEnrollment(saved)];
      });
      expectRefusal(await app.post('register/options', {}, { token }), 401, 'unauthenticated');
      committed.set(String(user.id), user);
      await app.register({ device: newDevice() }, {}, { token });
    });
  });
});
