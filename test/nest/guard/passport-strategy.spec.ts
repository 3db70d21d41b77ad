import { setTimeout } from 'node:timers/promises';
import { ApolloDriver } from '@nestjs/apollo';
import { Controller, Get, Post, Req, UseGuards } from '@nestjs/common';
import { Context, GraphQLModule, Query, Resolver } from '@nestjs/graphql';
import { AuthGuard } from '@nestjs/passport';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import {
  PasskeyGuard,
  PasskeyService,
  PasskeyUser,
  RequirePasskey,
  SkipPasskey,
} from 'nestjs-passkey';
import passport from 'passport';
import { Strategy } from 'passport-custom';
import { useApp, withApp } from '../../support/app.js';
import { CARRIED_LOGIN } from '../../support/carried-login.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { SQLITE } from '../../support/databases.js';
import { jwt, JwtAuthGuard } from '../../support/jwt.js';
import { JWT_SESSIONS } from '../../support/jwt-sessions.js';
import { User } from '../../support/user.entity.js';

const ROBOT = { service: 'robot' };
const strategy = (userOf) => new Strategy(({ headers }, done) => done(null, userOf(headers)));
passport.use(
  'api-key',
  strategy((headers) => headers['x-api-key'] === 'key' && ROBOT),
);
passport.use(
  'any-jwt',
  strategy((headers) => jwt.decode(headers.authorization?.split(' ')[1] ?? '')),
);

class ListThatAsksForStepUp extends AuthGuard(['api-key', 'passkey']) {
  handleRequest(error, user, infos, context) {
    return super.handleRequest(error ?? (user ? null : infos[1]), user, infos, context);
  }
}

@Controller()
@SkipPasskey()
class RoutesController {
  @UseGuards(AuthGuard('passkey')) @Get('alone') alone(@PasskeyUser() { email }) {
    return { email };
  }
  @UseGuards(AuthGuard(['api-key', 'passkey'])) @Get('last') last(@PasskeyUser() { email }) {
    return { email };
  }
  @UseGuards(AuthGuard(['passkey', 'api-key'])) @Get('first') first(@Req() { user }) {
    return user;
  }
  @UseGuards(AuthGuard(['passkey', 'any-jwt'])) @Post('or-jwt') orJwt() {}
  @UseGuards(AuthGuard(['passkey', 'api-key']), PasskeyGuard) @Get('then-guard') thenGuard() {}
  @UseGuards(ListThatAsksForStepUp) @Get('step-up') stepUp() {}
}

describe.each([
  ['Express', () => new ExpressAdapter()],
  ['Fastify', () => new FastifyAdapter({ forceCloseConnections: true })],
])('the Passport strategy on %s', (_, adapter) => {
  const base = {
    engine: SQLITE,
    users: User,
    adapter,
    module: { controllers: [RoutesController] },
  };
  const app = useApp(base);
  const key = { 'x-api-key': 'key' };

  it('alone, answers as PasskeyGuard does, whatever @SkipPasskey() says', async () => {
    const person = await app.enrol();
    const expected = { email: person.email };
    expect(bodyOf(await app.get('/alone', { token: await app.login(person) }))).toEqual(expected);
    const anonymous = await app.get('/alone');
    expectRefusal(anonymous, 401, 'unauthenticated');
    expect(anonymous.headers['www-authenticate']).toBe('Bearer');
    const proof = await app.answer(await app.get('/alone', { token: person.jwt }), person);
    expect(bodyOf(await app.get('/alone', { token: person.jwt, proof }))).toEqual(expected);
  });

  it('in a list, lets in a passkey or what another strategy accepts, and nothing else', async () => {
    const person = await app.enrol();
    for (const as of [
      { token: await app.login(person) },
      { token: person.jwt, proof: await app.prove(person) },
    ]) {
      expect(bodyOf(await app.get('/last', as))).toEqual({ email: person.email });
      expect(bodyOf(await app.get('/first', { ...as, ...key })).id).toBe(person.id);
    }
    for (const as of [{}, { token: 'pkt_unknown' }, { token: person.jwt }]) {
      for (const path of ['/first', '/last']) bodyOf(await app.get(path, as), 401);
      const answer = await app.get('/first', { ...as, ...key });
      expect([bodyOf(answer), answer.headers['www-authenticate']]).toEqual([ROBOT, undefined]);
    }
  });

  it('leaves nothing of a refused user behind for a later guard', async () => {
    const { jwt: token } = await app.enrol();
    expectRefusal(await app.get('/then-guard', { token, ...key }), 401, 'unauthenticated');
  });

  it('gives its refusal to handleRequest, which can ask for step-up with it', async () => {
    const person = await app.enrol();
    const proof = await app.answer(await app.get('/step-up', { token: person.jwt }), person);
    bodyOf(await app.get('/step-up', { token: person.jwt, proof }));
  });

  it("uses each app's own users when a process has two", async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    await withApp(base, async (other) => {
      const otherToken = await other.login(await other.enrol());
      for (const path of ['/alone', '/last']) {
        bodyOf(await app.get(path, { token }));
        bodyOf(await other.get(path, { token: otherToken }));
        bodyOf(await app.get(path, { token: otherToken }), 401);
        bodyOf(await other.get(path, { token }), 401);
      }
    });
    bodyOf(await app.get('/last', { token }));
  });

  it('stops the list in an outage', () =>
    withApp(base, async (other) => {
      const token = await other.login(await other.enrol());
      await other.dataSource.query('DROP TABLE passkey_tokens');
      bodyOf(await other.get('/first', { token, ...key }), 500);
    }));

  it.each([
    ['sessionFromLogin', CARRIED_LOGIN],
    ['a sessions class', JWT_SESSIONS],
  ])('with %s, stops the list for an ended session, whatever else is wrong', (_, options) => {
    const relyingParty = ({ hostname }) =>
      hostname !== 'unknown.example' && { origins: ['https://acme.example'] };
    return withApp(
      {
        ...base,
        options: {
          ...options,
          cookie: true,
          relyingParty,
          loginResponse: options.loginResponse ?? ((_, login) => ({ token: login.token })),
        },
      },
      async (other) => {
        const person = await other.enrol();
        const token = await other.login(person);
        const forged = { cookie: '__Host-passkey=x', origin: 'https://evil.example' };
        const variants = [{}, forged, { host: 'unknown.example' }];
        for (const as of variants) bodyOf(await other.post('/or-jwt', {}, { token, ...as }), 201);
        await other.nest.get(PasskeyService).revokeSessions(person);
        for (const as of variants)
          expectRefusal(await other.post('/or-jwt', {}, { token, ...as }), 401, 'unauthenticated');

        const expired = await other.login(person);
        advanceClock(13 * 3_600_000);
        bodyOf(await other.post('/or-jwt', {}, { token: expired }), 201);
      },
    );
  });

  it('stops the list for an ended session that comes together with another login', () => {
    const otherLogin = {
      canActivate(context) {
        const request = context.switchToHttp().getRequest();
        return !!(request.user = jwt.decode(request.headers['x-other'] ?? ''));
      },
    };
    const options = { ...CARRIED_LOGIN, authGuards: [otherLogin, JwtAuthGuard] };
    return withApp({ ...base, options }, async (other) => {
      const [person, thief] = [await other.enrol(), await other.signUp()];
      const as = { token: await other.login(person), 'x-other': thief.jwt };
      bodyOf(await other.post('/or-jwt', {}, as), 201);
      await other.nest.get(PasskeyService).removeAll(person);
      expectRefusal(await other.post('/or-jwt', {}, as), 401, 'unauthenticated');
    });
  });

  it("never counts as the app's own login inside authGuards", () =>
    withApp(
      { ...base, options: { authGuards: [AuthGuard(['passkey', 'any-jwt'])] } },
      async (other) => {
        const person = await other.enrol({ userVerified: false });
        const token = await other.login(person, { userVerified: false });
        bodyOf(await other.post('verify', await other.sign(person), { token }));
        expect((await other.stored(person.passkey)).uvInitialized).toBe(false);
        expectRefusal(await other.get('/me', { token: person.jwt }), 403, 'passkey_required');
      },
    ));
});

describe('the Passport strategy in resolvers that share a request', () => {
  const requestOf = (context) =>
    context.getType() === 'http' ? context.getArgByIndex(0) : context.getArgByIndex(2).req;
  const inGraphQl = (strategies) =>
    class extends AuthGuard(strategies) {
      getRequest = requestOf;
    };
  /** The app's login takes a while, and a guard that comes after `soon` starts during that time. */
  const slowLogin = {
    async canActivate(context) {
      await setTimeout(100);
      const request = requestOf(context);
      const claims = jwt.decode(request.headers.authorization?.split(' ')[1] ?? '');
      return !!claims && !!(request.user = claims);
    },
  };
  const soon = { canActivate: () => setTimeout(20, true) };
  const whoIs = ({ user }) => user.service ?? String(user.id);
  const text = () => Query(() => String, { nullable: true });

  @Resolver()
  class WhoResolver {
    @UseGuards(inGraphQl(['passkey', 'api-key'])) @text() orKey(@Context() { req }) {
      return whoIs(req);
    }
    @UseGuards(soon, inGraphQl(['passkey', 'api-key'])) @text() laterOrKey(@Context() { req }) {
      return whoIs(req);
    }
    @UseGuards(soon, inGraphQl(['passkey', 'any-jwt'])) @text() laterOrJwt(@Context() { req }) {
      return whoIs(req);
    }
    @RequirePasskey({ when: () => false }) @text() async waived(@Context() { req }) {
      return whoIs(await setTimeout(300, req));
    }
  }
  const graphql = GraphQLModule.forRoot({
    driver: ApolloDriver,
    autoSchemaFile: true,
    playground: false,
  });
  const app = useApp({
    engine: SQLITE,
    users: User,
    options: { ...CARRIED_LOGIN, authGuards: [slowLogin] },
    module: { imports: [graphql], providers: [WhoResolver] },
  });
  const ask = async (fields, as) =>
    Object.values((await app.post('/graphql', { query: `{ ${fields} }` }, as)).body.data);

  it('gives all of them the same user', async () => {
    const person = await app.enrol();
    const [id, token] = [String(person.id), await app.login(person)];
    expect(await ask('orKey laterOrKey waived', { token })).toEqual([id, id, id]);
    const withKey = { token: person.jwt, 'x-api-key': 'key' };
    expect(await ask('orKey laterOrKey', withKey)).toEqual(['robot', 'robot']);
  });

  it('refuses an ended session while another of them is still checking it', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    await app.nest.get(PasskeyService).removeAll(person);
    for (const first of ['waived', 'orKey'])
      expect(await ask(`${first} laterOrJwt`, { token })).toEqual([null, null]);
  });

  it('leaves one that a guard has let in with its user', async () => {
    const { id, jwt: token } = await app.enrol();
    for (const as of [{ token }, { token, 'x-api-key': 'key' }]) {
      expect(await ask('orKey waived', as)).toEqual([null, String(id)]);
      expect(await ask('laterOrKey waived', as)).toEqual([null, String(id)]);
    }
  });
});
