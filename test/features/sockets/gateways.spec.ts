import { createServer } from 'node:net';
import { Catch, Inject, Injectable, Scope, UseFilters, UseGuards } from '@nestjs/common';
import { APP_GUARD, REQUEST } from '@nestjs/core';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import session from 'express-session';
import {
  PasskeyGuard,
  PasskeyService,
  PasskeyUser,
  RequirePasskey,
  SkipPasskey,
} from 'nestjs-passkey';
import { AppAttestGuard } from 'nestjs-passkey/app-attest';
import { ExpressSessions } from '../../../docs/recipes/express-sessions.js';
import { HandshakeRequest } from '../../../src/features/sockets/handshake-request.js';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, cookiesOf, ORIGIN } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { SQLITE } from '../../support/databases.js';
import { jwt } from '../../support/jwt.js';
import { JWT_SESSIONS } from '../../support/jwt-sessions.js';
import { expectSocketRefusal, POLLING, SOCKET_IO, WS } from '../../support/sockets.js';
import { User } from '../../support/user.entity.js';

const OTHER_SITE = 'https://blog.acme.example';
const INTERNAL_ERROR = { event: 'exception', data: { message: 'Internal server error' } };

/** The messages that reached a handler. */
let handled = [];
beforeEach(() => {
  handled = [];
});

function reply(data) {
  handled.push(data);
  return { event: 'reply', data };
}

const replyTo = ({ id }) => ({ event: 'reply', data: id });

async function expectRefused(client, code, event = 'me', data?) {
  const before = handled.length;
  const answer = await client.ask(event, data);
  expectSocketRefusal(answer, code);
  expect(handled).toHaveLength(before);
  return answer.data;
}

@Catch()
class OwnFilter {
  catch(error, host) {
    host.switchToWs().getClient().emit('own', error.code);
  }
}

// A client of socket.io would take a jump of the clock for a lost heartbeat.
@WebSocketGateway({ pingInterval: 86_400_000 })
@UseGuards(PasskeyGuard)
class ChatGateway {
  @SubscribeMessage('me') me(@PasskeyUser() user) {
    return reply(user.id);
  }
  @SubscribeMessage('plain') plain(_client, data) {
    return reply(data);
  }
  @SubscribeMessage('echo') echo(@MessageBody() data, @PasskeyUser() user) {
    return reply([data, user.id]);
  }
  @SkipPasskey() @SubscribeMessage('public') public() {
    return reply('public');
  }
  @SkipPasskey() @SubscribeMessage('unguarded') unguarded(@PasskeyUser() user) {
    return reply(user.id);
  }
  @RequirePasskey({ maxAgeMs: 60_000 }) @SubscribeMessage('recent') recent(@PasskeyUser() user) {
    return reply(user.id);
  }
  @RequirePasskey({ confirm: true }) @SubscribeMessage('confirm') confirm() {
    return reply('confirmed');
  }
  @SkipPasskey()
  @RequirePasskey({ ifEnrolled: true })
  @SubscribeMessage('lenient')
  lenient(@PasskeyUser() user) {
    return reply(user.id);
  }
  @SkipPasskey() @UseGuards(new AppAttestGuard()) @SubscribeMessage('attested') attested() {
    return reply('attested');
  }
}

class CheckingGateway {
  @Inject(PasskeyGuard) guard;

  async handleConnection(client) {
    const user = await this.guard.checkConnection(client, { maxAgeMs: 60_000 });
    if (!user) return;
    if (client.join) client.emit('reply', user.id);
    else client.send(JSON.stringify(replyTo(user)));
  }
}
WebSocketGateway()(CheckingGateway);

function configFor({ configure }, options = {}, providers = [ChatGateway]) {
  return { engine: SQLITE, users: User, options, module: { providers }, configure };
}

async function cookieOf(app, person) {
  return cookiesOf(await app.post('login', await app.sign(person)));
}

describe.each([SOCKET_IO, POLLING, WS])('a gateway on $name', (transport) => {
  describe('with tokens', () => {
    const banned = new Set();
    const app = useApp(configFor(transport, { isActive: ({ id }) => !banned.has(id) }));
    afterEach(() => banned.clear());
    const connect = (as?) => transport.connect(app.url, as);

    it('lets each socket in as its own user, and leaves the data of its messages as it is', async () => {
      const [one, two] = [await app.enrol(), await app.enrol()];
      const first = await connect({ token: await app.login(one) });
      const second = await connect({ authorization: `Bearer ${await app.login(two)}` });
      expect(await Promise.all([first.ask('echo', 'a'), second.ask('echo', 'a')])).toEqual([
        { event: 'reply', data: ['a', one.id] },
        { event: 'reply', data: ['a', two.id] },
      ]);
      expect((await first.ask('plain', { b: 1 })).data).toEqual({ b: 1 });
    });

    it('refuses a guest with one event that has the code, and keeps the socket open', async () => {
      const guest = await connect();
      expect(await expectRefused(guest, 'unauthenticated')).toMatchObject({
        statusCode: 401,
        cause: { pattern: 'me' },
      });
      expect(await guest.ask('public')).toEqual({ event: 'reply', data: 'public' });
      expect(app.logs).toEqual([]);
    });

    it('takes no user or token from a message or a URL, and no user from auth', async () => {
      const person = await app.enrol();
      const token = await app.login(person);
      const claims = { user: { id: person.id }, headers: { authorization: `Bearer ${token}` } };
      const client = await connect({ auth: { ...claims, token: [token] }, query: { token } });
      for (const event of ['me', 'lenient'])
        await expectRefused(client, 'unauthenticated', event, {
          ...claims,
          token,
          request: claims,
        });
    });

    const passkeys = () => app.nest.get(PasskeyService);
    const users = () => app.dataSource.getRepository(User);
    it.each([
      ['a logout', (_, token) => app.post('logout', {}, { token })],
      ['revokeSessions', (person) => passkeys().revokeSessions(person)],
      ['its passkey is disabled', (person) => passkeys().disableAll(person)],
      [
        'its passkey is deleted',
        ({ passkey }, token) => app.send('DELETE', `${passkey.id}`, undefined, { token }),
      ],
      ['its user is banned', ({ id }) => banned.add(id)],
      ['its user is deleted', ({ id }) => users().delete(id)],
      ['its token expires', () => advanceClock(13 * 3_600_000)],
    ])("refuses an open socket's next message after %s", async (_, end) => {
      const person = await app.enrol();
      const token = await app.login(person);
      const client = await connect({ token });
      expect(await client.ask('me')).toEqual(replyTo(person));
      await end(person, token);
      await expectRefused(client, 'unauthenticated');
      await expectRefused(client, 'unauthenticated', 'lenient');
    });

    it('asks for a step-up after maxAgeMs, and takes the proof in a new handshake', async () => {
      const person = await app.enrol();
      const token = await app.login(person);
      const client = await connect({ token });
      expect(await client.ask('recent')).toEqual(replyTo(person));
      advanceClock(61_000);
      const { options } = await expectRefused(client, 'passkey_required', 'recent');
      const { proof } = bodyOf(await app.post('verify', person.device.get(options)));
      await expectRefused(client, 'passkey_required', 'recent', { proof });
      expect(await (await connect({ token, proof })).ask('recent')).toEqual(replyTo(person));
    });

    it("runs the app's authGuards on the handshake, and wants the same user's proof", async () => {
      const [person, other] = [await app.enrol(), await app.enrol()];
      const token = person.jwt;
      await expectRefused(await connect({ token }), 'passkey_required');
      await expectRefused(
        await connect({ token, proof: await app.prove(other) }),
        'passkey_required',
      );
      const client = await connect({ token, proof: await app.prove(person) });
      expect(await client.ask('me')).toEqual(replyTo(person));
    });

    it("does not let one message's request.user sign in the next", async () => {
      const person = await app.signUp();
      const client = await connect({ token: jwt.sign({ id: person.id }, { expiresIn: 60 }) });
      expect(await client.ask('lenient')).toEqual(replyTo(person));
      advanceClock(61_000);
      await expectRefused(client, 'unauthenticated', 'lenient');
    });

    it('reads the database once for a message, even if two guards run', async () => {
      const client = await connect({ token: await app.login(await app.enrol()) });
      expect(await app.countStatements(() => client.ask('recent'))).toBe(1);
    });

    it.each([
      ['unguarded', '@PasskeyUser() needs PasskeyGuard'],
      ['confirm', 'confirm: true does not work on a socket'],
    ])('logs the mistake in the handler "%s", and does not run it', async (event, mistake) => {
      const person = await app.enrol();
      const client = await connect({ token: await app.login(person) });
      await client.ask('me');
      client.send(event);
      // Nest 11 sends a client of ws no errors, so this waits for the next answer that is a reply.
      let answer = await client.ask('me');
      while (answer.event !== 'reply') answer = await client.next();
      expect(handled).toEqual([person.id, person.id]);
      expect(app.logs.join()).toContain(mistake);
    });

    it('is still refused by AppAttestGuard', async () => {
      const refusal = await expectRefused(await connect(), 'unauthenticated', 'attested');
      expect(refusal.message).toContain('HTTP requests only');
    });
  });

  describe('with cookies', () => {
    const cookieGuard = {
      canActivate(context) {
        const request = context.switchToHttp().getRequest();
        const token = request.cookies?.own ?? request.get('X-App-Token');
        request.user = token && jwt.verify(token);
        return !!token;
      },
    };
    const app = useApp(
      configFor(transport, { cookie: true, pages: true, authGuards: [cookieGuard] }),
    );
    const connect = (as?) => transport.connect(app.url, as);
    let person, cookie;
    beforeAll(async () => {
      person = await app.signUp();
      await app.register(person, undefined, { 'x-app-token': person.jwt });
      cookie = await cookieOf(app, person);
    });

    it.each([
      ["the relying party's origin", { origin: ORIGIN }],
      [
        'a page of the same origin, which polls without Origin',
        { 'sec-fetch-site': 'same-origin' },
      ],
      ['a client that is not a browser', {}],
    ])('takes the cookie from %s', async (_, headers) =>
      expect(await (await connect({ cookie, ...headers })).ask('me')).toEqual(replyTo(person)),
    );

    it.each([{ origin: OTHER_SITE }, { origin: 'null' }, { 'sec-fetch-site': 'same-site' }])(
      'refuses the cookie with %j',
      async (headers) => {
        await expectRefused(await connect({ cookie, ...headers }), 'origin_mismatch');
      },
    );

    it("checks the origin of a cookie that the app's own guard reads", async () => {
      const newcomer = await app.signUp();
      const own = `own=${newcomer.jwt}`;
      await expectRefused(
        await connect({ cookie: own, origin: OTHER_SITE }),
        'origin_mismatch',
        'lenient',
      );
      for (const as of [
        { cookie: own, origin: ORIGIN },
        { 'x-app-token': newcomer.jwt, origin: OTHER_SITE },
      ])
        expect(await (await connect(as)).ask('lenient')).toEqual(replyTo(newcomer));
    });

    it('takes a bearer token from any origin', async () => {
      const as = { token: cookie.split('=')[1], cookie: 'theme=dark', origin: OTHER_SITE };
      expect(await (await connect(as)).ask('me')).toEqual(replyTo(person));
    });

    it('never redirects to the login page', async () => {
      await expectRefused(await connect({ 'sec-fetch-mode': 'navigate' }), 'unauthenticated');
    });
  });

  it('checks a connection, and closes one that fails', () =>
    withApp(configFor(transport, {}, [CheckingGateway]), async (app) => {
      const person = await app.enrol();
      const token = await app.login(person);
      expect(await (await transport.connect(app.url, { token })).next()).toEqual(replyTo(person));
      advanceClock(61_000);
      for (const [as, code] of [
        [{}, 'unauthenticated'],
        [{ token }, 'passkey_required'],
      ]) {
        const client = await transport.connect(app.url, as);
        expectSocketRefusal(await client.next(), code);
        expect(await client.closed).toBe(transport === WS ? 1008 : 'io server disconnect');
      }

      await app.dataSource.query('DROP TABLE passkey_tokens');
      const client = await transport.connect(app.url, { token });
      expect(await client.next()).toMatchObject(INTERNAL_ERROR);
      expect(await client.closed).toBe(transport === WS ? 1011 : 'io server disconnect');
      expect(app.logs.join()).toContain('passkey_tokens');
    }));

  it("checks the origin beside a junk token, if the app's sessions class reads a cookie of its own", () => {
    const sessions = new Map();
    class CookieSessions {
      issue = async (session) => (sessions.set('abc', session), 'abc');
      resolve = async (token, { request }) => sessions.get(request.cookies?.own ?? token);
    }
    return withApp(configFor(transport, { sessions: CookieSessions }), async (app) => {
      const person = await app.enrol();
      const token = await app.login(person);
      const forged = { token: 'x', cookie: 'own=abc', origin: OTHER_SITE };
      await expectRefused(await transport.connect(app.url, forged), 'origin_mismatch');
      for (const as of [
        { ...forged, origin: ORIGIN },
        { ...forged, token, cookie: 'theme=dark' },
      ])
        expect(await (await transport.connect(app.url, as)).ask('me')).toEqual(replyTo(person));
    });
  });

  it('follows a logout from express-session, and checks the origin without the cookie option', () => {
    const middleware = session({ secret: 'a secret', resave: false, saveUninitialized: false });
    @WebSocketGateway({
      verifyClient: ({ req }, done) => middleware(req, {}, () => done(true)),
    })
    class SessionGateway extends ChatGateway {
      afterInit(server) {
        server.engine?.use(middleware);
      }
    }
    const configure = (nest) => transport.configure(nest.use(middleware));
    return withApp(
      configFor({ configure }, { sessions: ExpressSessions }, [SessionGateway]),
      async (app) => {
        const person = await app.enrol();
        const cookie = await cookieOf(app, person);
        await expectRefused(await transport.connect(app.url), 'unauthenticated');
        await expectRefused(
          await transport.connect(app.url, { cookie, origin: OTHER_SITE }),
          'origin_mismatch',
        );
        const client = await transport.connect(app.url, { cookie, origin: ORIGIN });
        expect(await client.ask('me')).toEqual(replyTo(person));
        await app.post('logout', {}, { cookie });
        await expectRefused(client, 'unauthenticated');
      },
    );
  });
});

describe.each([SOCKET_IO, WS])('on $name', (transport) => {
  it("a JWT from the app's sessions class works until it is revoked", () =>
    withApp(configFor(transport, JWT_SESSIONS), async (app) => {
      const person = await app.enrol();
      const client = await transport.connect(app.url, { token: await app.login(person) });
      expect(await client.ask('me')).toEqual(replyTo(person));
      await app.nest.get(PasskeyService).revokeSessions(person);
      await expectRefused(client, 'unauthenticated');
    }));

  it('a relyingParty resolver gets the hostname, and a token counts only at its own site', () => {
    const sites = {
      '127.0.0.1': { name: 'Acme', origins: [ORIGIN] },
      'other.example': { name: 'Other', origins: ['https://other.example'] },
    };
    const options = { relyingParty: ({ hostname }) => sites[hostname] };
    return withApp(configFor(transport, options), async (app) => {
      const person = await app.enrol();
      const token = await app.login(person);
      const connect = (headers?) => transport.connect(app.url, { token, ...headers });
      expect(await (await connect()).ask('me')).toEqual(replyTo(person));
      await expectRefused(await connect({ host: 'other.example:8443' }), 'unauthenticated');
      await expectRefused(await connect({ host: 'unknown.example' }), 'unknown_relying_party');
    });
  });

  it('a request-scoped user provider is made anew for each message', () => {
    const directory = new Map();
    @Injectable({ scope: Scope.REQUEST })
    class TenantUsers {
      snapshot = new Map(directory);
      constructor(@Inject(REQUEST) readonly request) {}
      findById(id) {
        return this.request.headers['x-tenant'] === 'acme' ? this.snapshot.get(id) : undefined;
      }
      findByEmail() {}
    }
    return withApp(configFor(transport, { users: TenantUsers }), async (app) => {
      app.headers = { 'x-tenant': 'acme' };
      const person = await app.signUp();
      directory.set(String(person.id), person);
      await app.register(person);
      const token = await app.login(person);
      await expectRefused(await transport.connect(app.url, { token }), 'unauthenticated');
      const client = await transport.connect(app.url, { token, ...app.headers });
      expect(await client.ask('me')).toEqual(replyTo(person));
      directory.clear();
      await expectRefused(client, 'unauthenticated');
    });
  });

  it('a global PasskeyGuard guards a gateway, under Nest 12', () => {
    @WebSocketGateway()
    class BareGateway {
      @SubscribeMessage('me') me() {
        return reply('in');
      }
    }
    const providers = [BareGateway, { provide: APP_GUARD, useClass: PasskeyGuard }];
    return withApp(configFor(transport, {}, providers), async (app) => {
      await expectRefused(await transport.connect(app.url), 'unauthenticated');
      const client = await transport.connect(app.url, {
        token: await app.login(await app.enrol()),
      });
      expect((await client.ask('me')).data).toBe('in');
    });
  });
});

it("leaves a refusal to the gateway's own filter", () => {
  @WebSocketGateway()
  @UseFilters(OwnFilter)
  class FilteredGateway extends ChatGateway {}
  return withApp(configFor(SOCKET_IO, {}, [FilteredGateway]), async (app) =>
    expect(await (await SOCKET_IO.connect(app.url)).ask('me')).toEqual({
      event: 'own',
      data: 'unauthenticated',
    }),
  );
});

it("refuses the cookie over socket.io's JSONP polling, from a browser that names no origin", () =>
  withApp(configFor(POLLING, { cookie: true }), async (app) => {
    const cookie = await cookieOf(app, await app.enrol());
    // No current client speaks JSONP, so this sends the requests of a script tag and a form.
    const path = '/socket.io/?EIO=4&transport=polling&j=0';
    const [, sid] = /sid\\":\\"([\w-]+)/.exec((await app.get(path, { cookie })).body);
    const exchange = async (packet) => {
      const form = { raw: `d=${encodeURIComponent(packet)}`, 'content-type': 'text/plain' };
      await app.post(`${path}&sid=${sid}`, undefined, form);
      return (await app.get(`${path}&sid=${sid}`)).body;
    };
    await exchange('40');
    expect(await exchange('42["me"]')).toContain('origin_mismatch');
    expect(handled).toEqual([]);
    await app.post(`${path}&sid=${sid}`, undefined, { raw: 'd=1', 'content-type': 'text/plain' });
  }));

describe('a ws gateway on a port of its own', () => {
  async function withGateway(gateway, gatewayOptions, work) {
    const server = createServer();
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    const { port } = server.address();
    await new Promise((resolve) => server.close(resolve));
    WebSocketGateway(port, { host: '127.0.0.1', ...gatewayOptions })(gateway);
    await withApp(configFor(WS, {}, [gateway]), async (app) => {
      const person = await app.enrol();
      const url = `ws://127.0.0.1:${port}${gatewayOptions.path ?? ''}`;
      await work(await WS.connect(url, { token: await app.login(person) }), person, app);
    });
  }

  it('needs no code if it has a path', () =>
    withGateway(class extends ChatGateway {}, { path: '/chat' }, async (client, person) =>
      expect(await client.ask('me')).toEqual(replyTo(person)),
    ));

  it('otherwise lets nobody in, and logs what to do', () =>
    withGateway(class extends CheckingGateway {}, {}, async (client, _, app) => {
      expect(await client.next()).toMatchObject(INTERNAL_ERROR);
      expect(app.logs.join()).toContain('checkConnection(client, { request })');
    }));

  it('works once checkConnection has been given the request', () => {
    class PortGateway extends ChatGateway {
      @Inject(PasskeyGuard) guard;
      async handleConnection(client, request) {
        await this.guard.checkConnection(client, { request });
      }
    }
    return withGateway(PortGateway, {}, async (client, person) =>
      expect(await client.ask('me')).toEqual(replyTo(person)),
    );
  });
});

it.each([
  [{ auth: { token: ' bearer  a+b= ' } }],
  [{ auth: { token: 'a+b=' }, headers: { authorization: 'Basic eDp5' } }],
  [{ auth: { token: null }, headers: { authorization: 'Bearer a+b=' } }],
  [{ auth: 'text', headers: { 'sec-websocket-protocol': 'chat ,  passkey.token.a%2Bb%3D' } }],
])('finds the same token in the handshake %j', (handshake) =>
  expect(new HandshakeRequest({ headers: {}, ...handshake }).headers.authorization).toBe(
    'Bearer a+b=',
  ),
);
