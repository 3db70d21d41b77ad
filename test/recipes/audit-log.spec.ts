import { setTimeout } from 'node:timers/promises';
import { passkeyEntities } from 'nestjs-passkey';
import { AuditEntry, AuditLog } from '../../docs/recipes/audit-log.js';
import { gate, useAccountApp } from '../support/accounts.js';
import { withApp } from '../support/app.js';
import { bodyOf, forge } from '../support/client.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { User } from '../support/user.entity.js';

describeOnEachDatabase('the recipe for an audit table', (engine) => {
  const app = useAccountApp({
    engine,
    users: User,
    orm: { entities: [User, AuditEntry, ...passkeyEntities] },
    module: { providers: [AuditLog] },
    configure: (nest) => nest.set('trust proxy', true),
  });

  /** Takes the rows out of the table. */
  async function takeEntries() {
    await app.nest.get(AuditLog).onApplicationShutdown();
    const entries = await app.dataSource.getRepository(AuditEntry).find();
    await app.dataSource.getRepository(AuditEntry).clear();
    return entries;
  }
  beforeEach(takeEntries);

  it("keeps an account's history, also after its user is deleted", async () => {
    const person = await app.enrol();
    const [code] = await app.newCodes(person);
    const { token, passkey } = await app.redeem(await app.tokenForCode(person, code), {
      login: true,
    });
    bodyOf(await app.send('DELETE', `${person.passkey.id}`, undefined, { token }), 204);
    await app.dataSource.getRepository(User).delete(person.id);

    const entries = await takeEntries();
    expect(
      entries.map(({ event, passkeyId, detail }) => `${event} ${passkeyId} ${detail}`).sort(),
    ).toEqual(
      [
        `passkey.registered ${person.passkey.id} null`,
        `passkey.logged_in ${person.passkey.id} null`,
        'passkey.recovery_codes_created null null',
        `passkey.registered ${passkey.id} null`,
        `passkey.recovered ${passkey.id} code`,
        `passkey.logged_in ${passkey.id} null`,
        `passkey.removed ${person.passkey.id} null`,
      ].sort(),
    );
    for (const entry of entries)
      expect(entry).toMatchObject({
        userId: String(person.id),
        rpId: 'acme.example',
        at: expect.any(Date),
      });
  });

  it('keeps the row of a login that ends while the app stops', async () => {
    const inPolicy = gate();
    class SlowPolicy {
      beforeAuthentication = () => inPolicy.wait();
    }
    const config = {
      database: app.database,
      users: User,
      options: { policies: [SlowPolicy] },
      orm: { entities: [User, AuditEntry, ...passkeyEntities], synchronize: false },
      module: { providers: [AuditLog] },
      nestOptions: { forceCloseConnections: false },
    };
    await withApp(config, async (stopping) => {
      stopping.dataSource.subscribers.push({
        listenTo: () => AuditEntry,
        beforeInsert: async () => await setTimeout(200),
      });
      await stopping.stopDuring(stopping.login(await app.enrol()), inPolicy);
    });
    expect((await takeEntries()).map(({ event }) => event)).toContain('passkey.logged_in');
  });

  it('records a forged login with its code and address, but not under the name of its victim', async () => {
    const { passkey } = await app.enrol();
    await takeEntries();
    const forged = forge(await app.options(), passkey.credential_id);
    await app.post('login', forged, { 'x-forwarded-for': `203.0.113.9'é${'x'.repeat(500)}` });
    expect(await takeEntries()).toMatchObject([
      {
        event: 'passkey.authentication_failed',
        detail: 'invalid_signature',
        userId: null,
        passkeyId: null,
        ip: expect.stringMatching(/^203\.0\.113\.9\?+x+$/),
      },
    ]);
  });
});
