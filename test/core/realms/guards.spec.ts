import { Injectable, Scope } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { ConnectedSocket, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { PasskeyGuard, PasskeyUser, RequirePasskey, SkipPasskey } from 'nestjs-passkey';
import { signInWithPasskey } from 'nestjs-passkey/testing';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { jwt, JwtAuthGuard } from '../../support/jwt.js';
import { memorySessions } from '../../support/memory-sessions.js';
import { SOCKET_IO } from '../../support/sockets.js';
import { useRealmApp, withRealmApp } from './realm-app.js';

/** A global guard of the app, which signs in the users of the default realm. */
class UserLoginGuard {
  canActivate(context) {
    const request = context.switchToHttp().getRequest();
    if (request.headers['x-user'])
      request.user = { id: request.headers['x-user'], name: 'From the app' };
    return true;
  }
}

describe('guards in an app with two realms', () => {
  const globalGuards = [UserLoginGuard, PasskeyGuard].map((useClass) => ({
    provide: APP_GUARD,
    useClass,
  }));
  const app = useRealmApp({ engine: SQLITE, module: { providers: globalGuards } });

  it("do not take an earlier guard's user for the admin with the same id", async () => {
    const { user, admin } = await app.twins();
    const asUser = { 'x-user': user.id };
    expectRefusal(await app.get('/admin/if-enrolled', asUser), 401, 'unauthenticated');
    expectRefusal(await app.admins.post('register/options', {}, asUser), 401, 'unauthenticated');
    expect(bodyOf(await app.get('/admin/if-enrolled', admin.as)).name).toBe(admin.name);
  });

  it("let an admin in beside another user's login, and put the admin in request.user", async () => {
    const [{ admin }, { user }] = [await app.enrolledTwins(), await app.twins()];
    const as = { token: await app.admins.login(admin), 'x-user': user.id };
    expect(bodyOf(await app.get('/admin/me', as))).toEqual({
      name: admin.name,
      inRequest: admin.name,
    });
  });

  it('do not take an admin for the user with the same id, who has no passkey', async () => {
    const { user, admin } = await app.twins();
    await app.admins.register(admin, {}, admin.as);
    const token = await app.admins.login(admin);
    expectRefusal(await app.get('/admin/or-new-user', { token }), 401, 'unauthenticated');
    bodyOf(await app.get('/admin/or-new-user', { token, 'x-user': user.id }));
  });

  it("do not let an earlier guard's user vouch for an admin's new PIN", async () => {
    const { user, admin } = await app.twins();
    await app.admins.register(admin, { userVerified: false }, admin.as);
    const verify = async (as) =>
      app.admins.post(
        'verify',
        await app.admins.sign(admin, { userVerified: true }, { user_verification: 'required' }),
        as,
      );
    expectRefusal(await verify({ 'x-user': user.id }), 401, 'user_not_verified');
    bodyOf(await verify(admin.as));
  });

  it.each([
    ['typo', 'requires the realm "typo", which no PasskeyModule sets up'],
    ['no-such-user', 'asks for the realm "others", which its route does not require'],
  ])('let nobody in at /admin/%s, and log why', async (route, message) => {
    const { admin } = await app.twins();
    const { headers } = await signInWithPasskey(app.nest, admin.id, { realm: 'admins' });
    bodyOf(await app.get(`/admin/${route}`, headers), 500);
    expect(app.logs.splice(0).join()).toContain(message);
  });
});

it("guards a gateway's connections and messages for a realm", () => {
  @WebSocketGateway()
  @RequirePasskey({ realm: 'admins' })
  class AdminGateway {
    constructor(private readonly guard: PasskeyGuard) {}

    @SubscribeMessage('me') me(@PasskeyUser() admin) {
      return { event: 'me', data: admin.name };
    }

    @SkipPasskey() @SubscribeMessage('careless') async careless(@ConnectedSocket() client) {
      await this.guard.checkConnection(client);
    }

    @SkipPasskey() @SubscribeMessage('check') async check(@ConnectedSocket() client) {
      return {
        event: 'checked',
        data: (await this.guard.checkConnection(client, { realm: 'admins' }))?.name,
      };
    }
  }

  const config = {
    engine: SQLITE,
    configure: SOCKET_IO.configure,
    module: { providers: [AdminGateway] },
  };
  return withRealmApp(config, async (app) => {
    const { user, admin } = await app.enrolledTwins();
    const asAdmin = await SOCKET_IO.connect(app.url, { token: await app.admins.login(admin) });
    const asUser = await SOCKET_IO.connect(app.url, { token: await app.login(user) });
    for (const event of ['me', 'check']) {
      expect((await asAdmin.ask(event)).data).toBe(admin.name);
      expect(await asUser.ask(event)).toMatchObject({
        event: 'exception',
        data: { code: 'unauthenticated' },
      });
    }
    const careless = await SOCKET_IO.connect(app.url, { token: await app.login(user) });
    careless.send('careless');
    await careless.closed;
    expect(app.logs.join()).toContain('checkConnection() needs a realm');
    asAdmin.close();
  });
});

it.each([
  ['the admins', (scoped) => ({ adminOptions: scoped })],
  ['the users', (scoped) => ({ options: scoped, adminOptions: { sessions: undefined } })],
])('guards both realms if only %s have a request-scoped class', (_, configFor) => {
  @Injectable({ scope: Scope.REQUEST })
  class ScopedSessions extends memorySessions().MemorySessions {}

  return withRealmApp(
    { engine: SQLITE, ...configFor({ sessions: ScopedSessions, sessionRoutes: false }) },
    async (app) => {
      const { user, admin } = await app.enrolledTwins();
      expect(bodyOf(await app.get('/me', { token: await app.login(user) })).name).toBe(user.name);
      expect(
        bodyOf(await app.get('/admin/me', { token: await app.admins.login(admin) })).name,
      ).toBe(admin.name);
    },
  );
});

describe('two realms that share a guard', () => {
  const withUserIds = (ofUsers, ofAdmins, work) =>
    withRealmApp(
      {
        engine: SQLITE,
        options: { userId: ofUsers },
        adminOptions: { authGuards: [JwtAuthGuard], userId: ofAdmins },
      },
      work,
    );
  const statusesOf = (app, claims) =>
    Promise.all(
      [app, app.admins].map(
        async (realm) =>
          (await realm.post('register/options', {}, { token: jwt.sign(claims) })).status,
      ),
    );

  it('refuse a user for whom both userId options give an id, and log why', () =>
    withUserIds(
      (user) => user.sub,
      (user) => user.sub,
      async (app) => {
        const { user } = await app.twins();
        expect(await statusesOf(app, { sub: String(user.id) })).toEqual([401, 401]);
        expect(app.logs.join()).toContain("must return undefined for the other's users");
      },
    ));

  it("take their own users, even if the other's userId throws for them", () =>
    withUserIds(
      (claims) => claims.user?.id,
      (claims) => claims.admin.id,
      async (app) => {
        const { id } = (await app.twins()).user;
        expect((await statusesOf(app, { user: { id } }))[0]).toBe(200);
        expect(await statusesOf(app, { admin: { id } })).toEqual([401, 200]);
      },
    ));
});
