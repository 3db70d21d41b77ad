import { createHash, createPrivateKey, sign } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { Controller, Get, UseGuards } from '@nestjs/common';
import { recoveryCodeMigrations, sessionMigrations } from 'nestjs-passkey';
import { AppAttestGuard } from 'nestjs-passkey/app-attest';
import { migratePasskeyTables } from 'nestjs-passkey/sql';
import { DataSource } from 'typeorm';
import { withAccountApp } from '../support/accounts.js';
import { withApp } from '../support/app.js';
import { bodyOf, expectRefusal, newDevice, ORIGIN, withResponse } from '../support/client.js';
import { setClock } from '../support/clock.js';
import { createDatabase, describeOnEachStorage } from '../support/databases.js';
import { ALL_ENTITIES, ALL_MIGRATIONS, optionalModules } from '../support/everything.js';
import { IPhone } from '../support/iphone.js';
import { jwt } from '../support/jwt.js';
import { ALL_FEATURES, closePool, openPool } from '../support/sql-storage.js';
import { User } from '../support/user.entity.js';

const RELEASES = readdirSync('test/fixtures').filter((name) => /^\d/.test(name));
const keyOf = ({ testKey }) => createPrivateKey({ key: testKey, format: 'jwk' });

@Controller()
class ScoresController {
  @UseGuards(AppAttestGuard) @Get('scores') scores() {}
}

async function restore({ options }, dump) {
  const source = await new DataSource(options).initialize();
  const runner = source.createQueryRunner();
  if (options.type === 'better-sqlite3') await runner.query('PRAGMA foreign_keys = OFF');
  for (const statement of dump.split(/;\r?\n/).filter(Boolean)) await runner.query(statement);
  await runner.release();
  await source.destroy();
}

/** A new assertion by the passkey that made an old one. */
function signAgain(person, challenge, counter) {
  const data = Buffer.from(person.used.response.authenticatorData, 'base64url');
  data.writeUInt32BE(counter, 33);
  const clientData = Buffer.from(
    JSON.stringify({ type: 'webauthn.get', challenge, origin: ORIGIN }),
  );
  const signed = Buffer.concat([data, createHash('sha256').update(clientData).digest()]);
  return withResponse(person.used, {
    authenticatorData: data.toString('base64url'),
    clientDataJSON: clientData.toString('base64url'),
    signature: sign('sha256', signed, keyOf(person)).toString('base64url'),
  });
}

describeOnEachStorage('what a release stored', (engine) => {
  let database;
  beforeEach(async () => (database = await createDatabase(engine)));
  afterEach(() => database.drop());

  /** Fills the database with a release's rows, and gives what its clients held. */
  async function restoreRelease(release) {
    const read = (extension) =>
      readFileSync(`test/fixtures/${release}/${engine.name.toLowerCase()}.${extension}`, 'utf8');
    await restore(database, read('sql'));
    if (engine.isSql) {
      const pool = openPool(database);
      const created = await migratePasskeyTables(pool, ALL_FEATURES).finally(() => closePool(pool));
      expect(created).toEqual(['passkey_session_details', 'passkey_recovery_codes']);
    }
    return JSON.parse(read('json'));
  }

  it.each(RELEASES)(
    '%s has sessions that can be listed, and users who can recover',
    async (release) => {
      const held = await restoreRelease(release);
      const migrations = [...ALL_MIGRATIONS, ...sessionMigrations, ...recoveryCodeMigrations];
      await withAccountApp(
        { database, users: User, orm: { migrations, migrationsRun: !engine.isSql } },
        async (app) => {
          setClock(Date.parse(held.at) + 1000);
          const [{ email, token }] = held.people;
          expect(bodyOf(await app.get('sessions', { token }))).toContainEqual(
            expect.objectContaining({ current: true }),
          );
          await app.refuses(
            await app.prepare(held.enrollment, { login: true }),
            400,
            'validation_failed',
          );
          const recovered = await app.redeem(await app.recoveryToken({ email }), { login: true });
          expect([await app.statusOf(token), await app.statusOf(recovered.token)]).toEqual([
            401, 200,
          ]);
          expect(await app.newCodes(recovered)).toHaveLength(10);
        },
      );
    },
  );

  it.each(RELEASES)('%s opens whole, and signs in', async (release) => {
    const held = await restoreRelease(release);
    const config = {
      database,
      users: User,
      options: {
        encryption: { keys: [held.encryptionKey], allowPlaintext: true },
        onClone: 'reject',
      },
      orm: {
        entities: [User, ...ALL_ENTITIES],
        migrations: ALL_MIGRATIONS,
        migrationsRun: !engine.isSql,
      },
      module: { imports: optionalModules({}, undefined, engine), controllers: [ScoresController] },
    };
    await withApp(config, async (app) => {
      setClock(Date.parse(held.at) + 1000);
      const { upQueries } = await app.dataSource.driver.createSchemaBuilder().log();
      expect(upQueries.filter(({ query }) => query.includes('passkey_'))).toEqual([]);
      for (const person of held.people) {
        const { id, token, proof, passkeys, used } = person;
        const logIn = async (counter) =>
          app.post('login', signAgain(person, (await app.options()).challenge, counter));
        expect(bodyOf(await app.get('', { token }))).toMatchObject(passkeys);
        bodyOf(await app.get('/me', { token: jwt.sign({ id }), proof }));
        expectRefusal(await app.post('login', used), 401, 'challenge_used');
        expectRefusal(await logIn(2), 401, 'counter_regressed');
        expect(bodyOf(await logIn(3)).user.email).toBe(person.email);
      }
      const [plain, attested] = held.people;
      expect((await app.stored(attested.passkeys[0])).attestation).toMatchObject({
        format: 'packed',
        trusted: true,
      });
      expect(
        bodyOf(await app.get('/api/autofill/suggestions', { token: plain.token })),
      ).toMatchObject(held.suggestions);
      await app.register({ device: newDevice() }, {}, { token: held.enrollment });

      const phone = Object.assign(new IPhone(), {
        keyId: held.phone.keyId,
        keys: { privateKey: keyOf(held.phone) },
      });
      const { challenge } = bodyOf(await app.post('/api/app-attest/challenge'));
      bodyOf(await app.get('/scores', phone.sign(challenge, 'GET', '/scores')));
    });
  });
});
