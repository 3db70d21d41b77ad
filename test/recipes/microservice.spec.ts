import { Injectable, Module, Scope } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ClientProxyFactory, Transport } from '@nestjs/microservices';
import { TypeOrmModule } from '@nestjs/typeorm';
import { PasskeyModule, PasskeyService } from 'nestjs-passkey';
import { firstValueFrom } from 'rxjs';
import { PayoutsController } from '../../docs/recipes/microservice.js';
import { BASE_OPTIONS, useApp, withApp } from '../support/app.js';
import { CARRIED_LOGIN } from '../support/carried-login.js';
import { advanceClock } from '../support/clock.js';
import { SQLITE } from '../support/databases.js';
import { freePort } from '../support/example.js';
import { JWT_SESSIONS } from '../support/jwt-sessions.js';
import { memorySessions } from '../support/memory-sessions.js';
import { User } from '../support/user.entity.js';

const base = { engine: SQLITE, users: User };

describe('the recipe for a microservice', () => {
  const gateway = useApp(base);
  let service, client;
  beforeAll(async () => {
    @Module({
      imports: [
        TypeOrmModule.forRoot({
          ...gateway.database.options,
          entities: [User],
          autoLoadEntities: true,
        }),
        PasskeyModule.forRoot({ ...BASE_OPTIONS, users: User, routes: false }),
      ],
      controllers: [PayoutsController],
    })
    class ServiceModule {}
    const tcp = {
      transport: Transport.TCP,
      options: { host: '127.0.0.1', port: await freePort() },
    };
    service = await NestFactory.createMicroservice(ServiceModule, {
      ...tcp,
      logger: false,
      abortOnError: false,
    });
    await service.listen();
    client = ClientProxyFactory.create(tcp);
  });
  afterAll(async () => {
    await client?.close();
    await service?.close();
  });
  const pay = (authorization) =>
    firstValueFrom(client.send('payouts.create', { authorization })).catch(
      ({ message }) => message,
    );

  it("takes the gateway's token while it is recent, and until it is revoked there", async () => {
    const person = await gateway.enrol();
    const header = `Bearer ${await gateway.login(person)}`;
    expect(await pay(header)).toEqual({ paidTo: person.email });
    advanceClock(301_000);
    expect(await pay(header)).toBe('Sign in with your passkey again.');
    await gateway.nest.get(PasskeyService).revokeSessions(person);
    expect(await pay(header)).toBe('Sign in with a passkey.');
  });

  it('refuses whatever else a message holds', async () => {
    for (const value of [
      undefined,
      null,
      '',
      'Bearer ',
      'pkt_x',
      'a\nb',
      7,
      {},
      ['x'],
      'x'.repeat(100_000),
    ])
      expect(await pay(value)).toBe('Sign in with a passkey.');
  });
});

describe.each([
  ["the module's own tokens", {}],
  ['a sessions class', JWT_SESSIONS],
  ['sessionFromLogin', CARRIED_LOGIN],
])('verifyToken with %s', (_, options) => {
  const app = useApp({
    ...base,
    options: { ...options, isActive: ({ name }) => name !== 'Banned' },
  });
  const verify = (...args) => app.nest.get(PasskeyService).verifyToken(...args);

  it('gives the stored user and the session, for the token or the whole header', async () => {
    const person = await app.enrol();
    const token = await app.login(person, { userVerified: false });
    const { user, session } = await verify(token);
    expect(user).toBeInstanceOf(User);
    expect(session).toEqual({
      userId: String(person.id),
      passkeyId: person.passkey.id,
      stamp: (await app.stored(person.passkey)).stamp,
      userVerified: false,
      verifiedAt: expect.any(Number),
      expiresAt: session.verifiedAt + 12 * 3_600_000,
    });
    expect(await verify(` bearer  ${token}\n`, { rpId: 'ACME.example' })).toEqual({
      user,
      session,
    });
  });

  it("refuses a proof, the app's own login, and a token of another site", async () => {
    const person = await app.enrol();
    expect(await verify(await app.prove(person))).toBeUndefined();
    expect(await verify(person.jwt)).toBeUndefined();
    expect(await verify(await app.login(person), { rpId: 'other.example' })).toBeUndefined();
  });

  it.each([
    ['it has expired', () => advanceClock(13 * 3_600_000)],
    ['its passkey is disabled', (person) => app.nest.get(PasskeyService).disableAll(person)],
    [
      'its user is inactive',
      ({ id }) => app.dataSource.manager.update(User, id, { name: 'Banned' }),
    ],
    ['its user is deleted', ({ id }) => app.dataSource.manager.softDelete(User, id)],
  ])('refuses a token once %s', async (_, change) => {
    const person = await app.enrol();
    const token = await app.login(person);
    await change(person);
    expect(await verify(token)).toBeUndefined();
  });
});

describe('verifyToken', () => {
  it('needs rpId where relyingParty is a function', () => {
    const relyingParty = ({ hostname }) => ({ origins: [`https://${hostname}`] });
    return withApp({ ...base, options: { relyingParty } }, async (app) => {
      app.headers = { host: 'one.example' };
      const [token, passkeys] = [await app.login(await app.enrol()), app.nest.get(PasskeyService)];
      await expect(passkeys.verifyToken(token)).rejects.toThrow('pass rpId');
      expect(await passkeys.verifyToken(token, { rpId: 'one.example' })).toBeDefined();
      expect(await passkeys.verifyToken(token, { rpId: 'two.example' })).toBeUndefined();
    });
  });

  it('works with a request-scoped sessions class, and leaves the service a singleton', () => {
    @Injectable({ scope: Scope.REQUEST })
    class Sessions extends memorySessions().MemorySessions {}
    return withApp({ ...base, options: { sessions: Sessions } }, async (app) => {
      const person = await app.enrol();
      const login = await app.nest.get(PasskeyService).verifyToken(await app.login(person));
      expect(login.user.id).toBe(person.id);
    });
  });

  it('rejects during an outage, and refuses everyone while the module is disabled', () =>
    withApp(base, async (app) => {
      const token = await app.login(await app.enrol());
      await withApp({ ...base, database: app.database, options: { enabled: false } }, async (off) =>
        expect(await off.nest.get(PasskeyService).verifyToken(token)).toBeUndefined(),
      );
      await app.dataSource.query('DROP TABLE passkey_tokens');
      await expect(app.nest.get(PasskeyService).verifyToken(token)).rejects.toThrow();
    }));
});
