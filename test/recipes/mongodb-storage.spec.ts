import { setTimeout } from 'node:timers/promises';
import { Controller, ForbiddenException, Get, Module, UseGuards } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { MongoClient } from 'mongodb';
import {
  PasskeyAccountService,
  PasskeyGuard,
  PasskeyModule,
  PasskeyService,
  PasskeyStorage,
  PasskeyUser,
} from 'nestjs-passkey/sql';
import { storageContractTests } from 'nestjs-passkey/testing';
import { mongoStorage } from '../../docs/recipes/mongodb-storage.js';
import { MailQueue } from '../../src/features/mail/mail-queue.js';
import { newEmail, outcomesOf, tokenIn } from '../support/accounts.js';
import { BASE_OPTIONS } from '../support/app.js';
import { bodyOf, Client, expectRefusal, newDevice } from '../support/client.js';
import { jwt } from '../support/jwt.js';
import { describeOnMongoDb } from '../support/mongodb.js';

@Controller()
class MeController {
  @UseGuards(PasskeyGuard)
  @Get('me')
  me(@PasskeyUser() user) {
    return { email: user.email };
  }
}

describeOnMongoDb('the MongoDB recipe', (mongo) => {
  const factory = (options) => mongoStorage(mongo.client.db('contract'))(options);
  for (const { name, run } of storageContractTests(factory)) it(name, run);

  it('scans more passkeys than one batch of a cursor holds', async () => {
    const db = mongo.client.db('scan');
    const { passkeys } = await mongoStorage(db)({ databaseTimeoutMs: 10_000 });
    const json = { attestation: '{}', capabilities: '{}', metadata: '{}' };
    const ids = Array.from({ length: 1200 }, (_, index) => index + 1);
    await db
      .collection('passkey_credentials')
      .insertMany(ids.map((_id) => ({ _id, credentialHash: _id, ordinal: _id, ...json })));
    const scanned = [];
    for await (const { id } of passkeys.scan()) scanned.push(id);
    expect(scanned).toEqual(ids);
  });

  it('gives a transaction up if a lock is held for longer than databaseTimeoutMs', async () => {
    const storage = await factory({ databaseTimeoutMs: 200 });
    const nonce = 'c0ffee';
    const spend = () => storage.transaction(({ storage }) => storage.nonces.spend(nonce, 2 ** 43));
    await storage.transaction(async (holder) => {
      await holder.storage.nonces.spend(nonce, 2 ** 43);
      await expect(spend()).rejects.toThrow('until its time was up');
    });
    expect(await spend()).toBe(false);
  });

  describe('in an app', () => {
    const client = new Client('');
    const mails = [];
    const db = () => appsClient.db('app');
    const users = () => db().collection('users');
    let nest,
      appsClient,
      lastUserId = 0,
      isRefusing = false;

    class Users {
      findById = (id) => users().findOne({ id: Number(id) });
      findByEmail = (email) => users().findOne({ email });
    }
    class SignUp {
      async create(fields, session) {
        const user = { id: ++lastUserId, ...fields };
        await users().insertOne({ ...user }, { session });
        return user;
      }
    }
    class Policy {
      beforeRegistration() {
        if (isRefusing) throw new ForbiddenException();
      }
    }

    beforeAll(async () => {
      appsClient = await new MongoClient(mongo.server.url, {
        serverSelectionTimeoutMS: 1000,
      }).connect();
      await users().createIndex({ email: 1 }, { unique: true });
      const passkeyModule = PasskeyModule.forRoot({
        ...BASE_OPTIONS,
        users: Users,
        storage: mongoStorage(db()),
        signUp: SignUp,
        policies: [Policy],
        mailer: { send: (mail) => mails.push(mail) },
        recovery: { email: true, codes: true },
        sessionRoutes: true,
        enrollUrl: '/enroll',
      });
      @Module({ imports: [passkeyModule], controllers: [MeController] })
      class AppModule {}
      nest = await NestFactory.create(AppModule, { logger: false, abortOnError: false });
      await nest.listen(0, '127.0.0.1');
      client.url = await nest.getUrl();
    });
    afterAll(async () => {
      await nest?.close();
      await appsClient?.close();
    });

    async function signUp() {
      const user = { id: ++lastUserId, name: 'Name', email: newEmail() };
      await users().insertOne({ ...user });
      return { ...user, jwt: jwt.sign({ id: user.id }), device: newDevice() };
    }

    async function enrol() {
      const person = await signUp();
      return { ...person, passkey: await client.register(person) };
    }

    async function mailedToken(route, email) {
      bodyOf(await client.post(route, { email }), 202);
      await nest.get(MailQueue).finished();
      return tokenIn(mails.findLast(({ link }) => link));
    }

    /** Makes a passkey for the token, and gives the function that posts it. */
    async function prepare(token, person = { device: newDevice() }) {
      const credential = await client.create(person, undefined, { token });
      return () => client.post('register', credential, { token });
    }

    it('registers, signs in, guards a route, and ends the session with its passkey', async () => {
      const person = await enrol();
      expectRefusal(await client.get('/me'), 401, 'unauthenticated');
      const token = await client.login(person);
      expect(bodyOf(await client.get('/me', { token }))).toEqual({ email: person.email });
      expect(bodyOf(await client.get('sessions', { token }))).toHaveLength(1);

      await nest.get(PasskeyService).removeAll(person.id);
      expectRefusal(await client.get('/me', { token }), 401, 'unauthenticated');
    });

    it('lets one of several replays of a login in', async () => {
      const person = await enrol();
      const assertion = await client.sign(person);
      const outcomes = await outcomesOf(Array(8).fill(() => client.post('login', assertion)));
      expect(outcomes).toEqual(['200', ...Array(7).fill('challenge_used')]);
      expect(
        await db()
          .collection('passkey_tokens')
          .countDocuments({ userId: String(person.id) }),
      ).toBe(1);
    });

    it("rolls a sign-up's user back if the passkey is refused, and keeps the link usable", async () => {
      const person = { email: newEmail(), device: newDevice() };
      const token = await mailedToken('signup', person.email);
      isRefusing = true;
      const refusal = await (await prepare(token))().finally(() => (isRefusing = false));
      expect([refusal.status, await users().findOne({ email: person.email })]).toEqual([403, null]);

      bodyOf(await (await prepare(token, person))());
      const me = await client.get('/me', { token: await client.login(person) });
      expect(bodyOf(me)).toEqual({ email: person.email });
    });

    it('lets one of several recoveries with one link through, and ends the other ways in', async () => {
      const person = await enrol();
      const session = { token: await client.login(person) };
      bodyOf(await client.post('recovery-codes', {}, session));
      const codes = () =>
        db()
          .collection('passkey_recovery_codes')
          .countDocuments({ userId: String(person.id) });
      expect(await codes()).toBeGreaterThan(0);

      const token = await mailedToken('recover', person.email);
      const sends = [await prepare(token), await prepare(token), await prepare(token)];
      expect(await outcomesOf(sends)).toEqual(['200', 'unauthenticated', 'unauthenticated']);
      const passkeys = await nest.get(PasskeyService).list(person.id);
      expect([passkeys.map(({ enabled }) => enabled), await codes()]).toEqual([[false, true], 0]);
      expectRefusal(await client.get('/me', session), 401, 'unauthenticated');
    });

    it('stores one of the first passkeys that a password sends at once', async () => {
      for (let round = 0; round < 5; round++) {
        const { id, jwt: password } = await signUp();
        const sends = [await prepare(password), await prepare(password), await prepare(password)];
        const stored = (await outcomesOf(sends)).filter((outcome) => outcome === '200');
        expect([stored, await nest.get(PasskeyService).list(id)]).toMatchObject([['200'], [{}]]);
      }
    });

    it('makes a link wait for a lock-down that has not committed, also for a user without a passkey', async () => {
      const { id } = await signUp();
      const send = await prepare(await nest.get(PasskeyService).createEnrollment(id));
      let answer;
      await nest.get(PasskeyStorage).transaction(async ({ manager }) => {
        await nest.get(PasskeyAccountService).using(manager).lockDown(id);
        answer = send();
        // Without the lock, this is long enough for the passkey to be stored.
        await Promise.race([answer, setTimeout(500)]);
      });
      expectRefusal(await answer, 401, 'unauthenticated');
      expect(await nest.get(PasskeyService).list(id)).toEqual([]);
    });

    it('answers 500 and not 401 while the server is down, and keeps the session', async () => {
      const token = await client.login(await enrol());
      await mongo.server.crash();
      expect((await client.get('/me', { token })).status).toBe(500);
      await mongo.server.start();
      await mongo.waitForPrimary();
      // The app's client notices the new primary at its next heartbeat, which a write waits for.
      while (
        !(await users()
          .deleteMany({ id: 0 })
          .catch(() => false))
      );
      bodyOf(await client.get('/me', { token }));
    });
  });
});
