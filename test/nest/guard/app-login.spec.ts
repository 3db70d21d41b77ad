import { Controller, Get, Injectable, Post, UseGuards } from '@nestjs/common';
import { JwtModule } from '@nestjs/jwt';
import session from 'express-session';
import { PasskeyGuard, PasskeyService, RequirePasskey } from 'nestjs-passkey';
import { ExpressSessions } from '../../../docs/recipes/express-sessions.js';
import { JwtSessions } from '../../../docs/recipes/jwt-sessions.js';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, cookiesOf, expectRefusal } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { JWT_SECRET } from '../../support/jwt.js';
import { JWT_SESSIONS } from '../../support/jwt-sessions.js';
import { User } from '../../support/user.entity.js';

@Controller()
class AppController {
  @RequirePasskey({ userVerified: true }) @Get('pin') pin() {}
  @UseGuards(PasskeyGuard) @Post('change') change() {}
}

const base = { engine: SQLITE, users: User, module: { controllers: [AppController] } };

describe('a user that middleware put on the request', () => {
  @Injectable()
  class OtpGuard {
    canActivate = (context) => !!context.switchToHttp().getRequest().user?.otpDone;
  }
  const app = useApp({
    ...base,
    options: { authGuards: [OtpGuard] },
    configure: (nest) =>
      nest.use((request, _, next) => {
        request.user = JSON.parse(request.headers['x-user'] ?? 'null');
        next();
      }),
  });
  const as = ({ id }, otpDone) => ({ 'x-user': JSON.stringify({ id, otpDone }) });

  it('manages passkeys only once one of authGuards agrees', async () => {
    const person = await app.signUp();
    await app.refuses(
      () => app.post('register/options', {}, as(person, false)),
      401,
      'unauthenticated',
    );
    expectRefusal(await app.get('', as(person, false)), 401, 'unauthenticated');
    await app.register(person, {}, as(person, true));
    const token = await app.login(person);
    expectRefusal(await app.get('', { token, ...as({ id: 999 }, true) }), 401, 'unauthenticated');
  });

  it("vouches for a passkey's first user verification", async () => {
    const person = await app.signUp();
    await app.register(person, { userVerified: false }, as(person, true));
    const { options } = (await app.get('/pin', as(person, true))).body;
    const { proof } = bodyOf(
      await app.post('verify', person.device.get(options), as(person, true)),
    );
    bodyOf(await app.get('/pin', { ...as(person, true), proof }));
  });

  it("counts as signed in on the app's own routes, and is refused beside another user's token", () =>
    withApp(
      {
        engine: SQLITE,
        users: User,
        configure: (nest) =>
          nest.use(
            (request, _, next) => (
              (request.user = request.headers['x-id'] && { id: request.headers['x-id'] }),
              next()
            ),
          ),
      },
      async (other) => {
        const [person, stranger] = [await other.enrol(), await other.signUp()];
        bodyOf(await other.get('/me', { 'x-id': person.id, proof: await other.prove(person) }));
        expectRefusal(
          await other.get('', { 'x-id': stranger.id, token: await other.login(person) }),
          401,
          'unauthenticated',
        );
      },
    ));
});

describe("a JWT from /login, which the app's own guard takes too,", () => {
  const app = useApp({
    ...base,
    options: JWT_SESSIONS,
  });

  it('cannot add a passkey once its own is removed', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    await app.nest.get(PasskeyService).removeAll(person.id);
    await app.refuses(() => app.post('register/options', {}, { token }), 401, 'unauthenticated');
  });

  it("does not vouch for its own passkey's PIN", async () => {
    const person = await app.enrol({ userVerified: false });
    const token = await app.login(person);
    const { options } = (await app.get('/pin', { token })).body;
    expectRefusal(
      await app.post('verify', person.device.get(options), { token }),
      401,
      'user_not_verified',
    );
  });
});

describe('a revoked JWT in cookie mode', () => {
  const app = useApp({
    ...base,
    options: {
      sessions: JwtSessions,
      imports: [JwtModule.register({ secret: JWT_SECRET })],
      cookie: true,
      loginResponse: (_, { token }) => ({ token }),
    },
  });

  it('is refused as the bearer beside any cookie, and is ignored as a cookie', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    await app.nest.get(PasskeyService).revokeSessions(person.id);
    bodyOf(await app.get('', { token: person.jwt, cookie: `__Host-passkey=${token}` }));
    // The app's own guard takes this login, so only the ended bearer can cause the refusal.
    const as = { 'x-app-token': person.jwt, cookie: '__Host-passkey=unknown' };
    bodyOf(await app.get('', as));
    expectRefusal(await app.get('', { ...as, token }), 401, 'unauthenticated');
  });

  it('still has its cookies cleared at /logout, and the proof beside it ended', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    await app.nest.get(PasskeyService).revokeSessions(person.id);
    const cleared = Array(2).fill(expect.stringContaining('Max-Age=0'));

    const alone = await app.post('logout', undefined, { token });
    expectRefusal(alone, 401, 'unauthenticated');
    expect(alone.headers['set-cookie']).toEqual(cleared);

    const withProof = await app.post('logout', undefined, {
      token,
      proof: await app.prove(person),
    });
    expect([withProof.status, withProof.headers['set-cookie']]).toEqual([204, cleared]);
    expect(await app.rows(['tokens'])).toEqual([[]]);
  });
});

describe('an express session from /login', () => {
  const app = useApp({
    ...base,
    options: { sessions: ExpressSessions, cookie: true },
    configure: (nest) =>
      nest.use(session({ secret: 'test', resave: false, saveUninitialized: false })),
  });
  const logIn = async (person) => cookiesOf(await app.post('login', await app.sign(person)));

  it("is refused beside another user's JWT, and passes beside its own user's", async () => {
    const [person, other] = [await app.enrol(), await app.signUp()];
    const cookie = await logIn(person);
    expectRefusal(await app.get('/me', { cookie, token: other.jwt }), 401, 'unauthenticated');
    expectRefusal(
      await app.get('/me', { cookie, 'x-app-token': other.jwt }),
      401,
      'unauthenticated',
    );
    bodyOf(await app.get('/me', { cookie, token: person.jwt }));
  });

  it('is refused on a post from another site', async () => {
    const cookie = await logIn(await app.enrol());
    expectRefusal(
      await app.post('/change', {}, { cookie, origin: 'https://evil.example' }),
      401,
      'origin_mismatch',
    );
    bodyOf(await app.post('/change', {}, { cookie, origin: 'https://acme.example' }), 201);
  });
});
