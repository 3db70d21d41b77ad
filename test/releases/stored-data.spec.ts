import { createHash, createPrivateKey, sign } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import {
  PasskeyAccountService,
  PasskeyService,
  recoveryCodeMigrations,
  sessionMigrations,
} from 'nestjs-passkey';
import { migratePasskeyTables } from 'nestjs-passkey/sql';
import { withAccountApp } from '../support/accounts.js';
import { withApp } from '../support/app.js';
import { bodyOf, expectRefusal, newDevice, ORIGIN, withResponse } from '../support/client.js';
import { setClock } from '../support/clock.js';
import { createDatabase, describeOnAllPairs } from '../support/databases.js';
import { ALL_ENTITIES, ALL_MIGRATIONS, optionalModules } from '../support/everything.js';
import { IPhone } from '../support/iphone.js';
import { jwt } from '../support/jwt.js';
import { ALL_FEATURES, closePool, openPool } from '../support/sql-storage.js';
import { User } from '../support/user.entity.js';
import { fixturePath, restore } from './dumps.js';
import { ScoresController, withFullApp } from './full-app.js';

const RELEASES = readdirSync('test/fixtures').filter((name) => /^\d/.test(name));
const keyOf = ({ testKey }) => createPrivateKey({ key: testKey, format: 'jwk' });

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
    signature: sign(person.testKey.kty === 'OKP' ? null : 'sha256', signed, keyOf(person)).toString(
      'base64url',
    ),
  });
}

describeOnAllPairs('what a release stored', (engine) => {
  let database;
  beforeEach(async () => (database = await createDatabase(engine)));
  afterEach(() => database.drop());

  // The SQL storage must open its own tables, and those that TypeORM made. Version 0.1.0 had only the latter.
  const fixtures = RELEASES.flatMap((release) => [
    fixturePath(release, engine, false),
    ...(engine.isSql && release !== '0.1.0' ? [fixturePath(release, engine, true)] : []),
  ]);
  const isFirstRelease = (fixture) => fixture.includes('/0.1.0/');

  /** Fills the database with a release's rows, and gives what its clients held. */
  async function restoreRelease(fixture) {
    await restore(database, readFileSync(`${fixture}.sql`, 'utf8'));
    if (engine.isSql) {
      const pool = openPool(database);
      const created = await migratePasskeyTables(pool, ALL_FEATURES).finally(() => closePool(pool));
      expect(created).toEqual(
        isFirstRelease(fixture) ? ['passkey_session_details', 'passkey_recovery_codes'] : [],
      );
    }
    return JSON.parse(readFileSync(`${fixture}.json`, 'utf8'));
  }

  it.each(fixtures)(
    '%s has sessions that can be listed, and users who can recover',
    async (fixture) => {
      const held = await restoreRelease(fixture);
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

  it.each(fixtures)('%s opens whole, and signs in', async (fixture) => {
    const held = await restoreRelease(fixture);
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
      // TypeORM must find nothing to change in the tables that it made.
      if (!fixture.endsWith('-sql-storage'))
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

  describe.each(fixtures.filter((fixture) => !isFirstRelease(fixture)))('%s', (fixture) => {
    async function withRestoredApp(options, work) {
      const held = await restoreRelease(fixture);
      await withFullApp({ engine, database, options }, (app) => {
        setClock(Date.parse(held.at) + 1000);
        return work(app, held);
      });
    }

    it('has sessions, recovery codes and links that work, and keeps void what was void', () =>
      withRestoredApp({}, async (app, { account, people: [plain] }) => {
        const { email, token } = account;
        expect(bodyOf(await app.get('sessions', { token }))).toEqual(account.sessions);
        expect(bodyOf(await app.get('sessions', { token: plain.token }))[0].user_agent).toBe(
          'Browser/1.0',
        );
        expect(await app.statusOf(account.endedToken)).toBe(401);
        expect(bodyOf(await app.get('recovery-codes', { token }))).toMatchObject({ remaining: 9 });
        expectRefusal(
          await app.post('recover/code', { email, code: account.spentCode }),
          401,
          'recovery_code_invalid',
        );
        expectRefusal(
          await app.post('register/options', {}, { token: account.voidLink }),
          401,
          'unauthenticated',
        );
        for (const link of [account.recoveryLink, account.recoveryTokenOfCode])
          expect(bodyOf(await app.post('register/options', {}, { token: link })).user.name).toBe(
            email,
          );
        for (const link of [
          account.enrollmentWithLogin,
          await app.tokenForCode(account, account.code),
        ])
          expect((await app.redeem(link, { login: true })).user.email).toBe(email);
        expect((await app.redeem(account.signUpLink, { login: true })).user.name).toBe('Not Yet');
      }));

    it('has links that end at the first event after the upgrade', () =>
      withRestoredApp({}, async (app, { account }) => {
        const [{ id }] = await app.dataSource.getRepository(User).findBy({ email: account.email });
        await app.nest.get(PasskeyAccountService).revokeEnrollments(id);
        for (const token of [
          account.enrollmentWithLogin,
          account.recoveryLink,
          account.recoveryTokenOfCode,
        ])
          expectRefusal(await app.post('register/options', {}, { token }), 401, 'unauthenticated');
      }));

    it('has unusual passkeys that sign in, and ceremonies that can be finished', () =>
      withRestoredApp(
        {},
        async (app, { unusual: { ed448, synced, untrusted, imported }, unfinished }) => {
          const logIn = async (person, counter) =>
            bodyOf(
              await app.post('login', signAgain(person, (await app.options()).challenge, counter)),
            ).user.id;
          expect(await logIn(ed448, 3)).toBe(ed448.id);
          // Only a passkey that could be synced at its registration may repeat a counter.
          expect(await logIn(synced, 2)).toBe(synced.id);
          const used = {
            ...untrusted.used,
            id: imported.credentialId,
            rawId: imported.credentialId,
          };
          expect(await logIn({ ...imported, used }, 1)).toBe(imported.id);
          expect(
            (await app.nest.get(PasskeyService).list(untrusted.id))[0].attestation,
          ).toMatchObject({
            trusted: false,
            untrustedReason: expect.any(String),
          });

          const as = { token: jwt.sign({ id: unfinished.id }), proof: unfinished.confirmation };
          bodyOf(await app.post('/scores/reset', {}, as), 201);
          expect(bodyOf(await app.post('login', unfinished.assertion)).user.id).toBe(unfinished.id);
          bodyOf(
            await app.post('register', unfinished.credential, {
              token: jwt.sign({ id: unfinished.newcomerId }),
            }),
          );
        },
      ));

    it('has cookies that work, in both realms', () =>
      withRestoredApp({ cookie: true }, async (app, { cookies }) => {
        const token = jwt.sign({ id: cookies.id });
        for (const as of [
          { cookie: cookies.token },
          { token, cookie: cookies.proof },
          { token, cookie: cookies.device },
        ])
          expect(bodyOf(await app.get('/me', as)).id).toBe(cookies.id);
        expect(bodyOf(await app.get('/admin/me', { cookie: cookies.admin })).name).toBe(
          `Admin ${cookies.id}`,
        );
      }));
  });
});
