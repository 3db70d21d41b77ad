import { Controller, Get, Post, UseGuards } from '@nestjs/common';
import session from 'express-session';
import { PasskeyService, RequirePasskey } from 'nestjs-passkey';
import { ExpressSessions } from '../../docs/recipes/express-sessions.js';
import { secondFactor, SignOutController } from '../../docs/recipes/second-factor.js';
import { withApp } from '../support/app.js';
import { bodyOf, cookiesOf, expectRefusal } from '../support/client.js';
import { advanceClock } from '../support/clock.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { JwtAuthGuard } from '../support/jwt.js';
import { JWT_SESSIONS } from '../support/jwt-sessions.js';
import { User } from '../support/user.entity.js';

@Controller()
class AppController {
  @UseGuards(JwtAuthGuard) @Get('own') own() {}
  @RequirePasskey({ ifEnrolled: true }) @Get('page') page() {}
  @RequirePasskey({ confirm: true }) @Post('wipe') wipe() {}
}

describeOnEachDatabase('the recipe', (engine) => {
  const start = (options, work, config?) =>
    withApp(
      {
        engine,
        users: User,
        options,
        module: { controllers: [AppController, SignOutController] },
        ...config,
      },
      work,
    );

  it("for the app's own JWT passes both guards, and can be revoked", () =>
    start(
      {
        ...JWT_SESSIONS,
        loginResponse: async (body, { user, token }) => ({
          access_token: token,
          name: user.name,
          until: body.expires_at,
        }),
      },
      async (app) => {
        const person = await app.enrol();
        const body = bodyOf(await app.post('login', await app.sign(person)));
        expect(body).toEqual({
          access_token: expect.stringMatching(/^ey/),
          name: person.name,
          until: expect.any(String),
        });
        const as = { token: body.access_token };
        for (const path of ['/own', '/me']) bodyOf(await app.get(path, as));
        expectRefusal(await app.get('/me', { token: person.jwt }), 403, 'passkey_required');
        await app.nest.get(PasskeyService).revokeSessions(person);
        expectRefusal(await app.get('/me', as), 401, 'unauthenticated');
      },
    ));

  it('for express-session signs in under a new id, and out again', () =>
    start(
      { sessions: ExpressSessions, cookie: true },
      async (app) => {
        const person = await app.enrol();
        const planted = cookiesOf(await app.post('verify/options'));
        const answer = await app.post('login', await app.sign(person), { cookie: planted });
        const as = { cookie: cookiesOf(answer) };
        expect(as.cookie).toMatch(/^connect\.sid=[^;]+$/);
        expect(bodyOf(await app.get('/me', as)).id).toBe(person.id);
        expectRefusal(await app.get('/me', { cookie: planted }), 401, 'unauthenticated');
        expectRefusal(
          await app.post('logout', undefined, { ...as, origin: 'https://evil.example' }),
          401,
          'origin_mismatch',
        );
        bodyOf(await app.post('logout', undefined, as), 204);
        expectRefusal(await app.get('/me', as), 401, 'unauthenticated');
      },
      {
        configure: (nest) =>
          nest.use(session({ secret: 'a test', resave: false, saveUninitialized: true })),
      },
    ));

  it('for a second factor passes pages until sign-out, while confirmations stay short', () =>
    start(secondFactor, async (app) => {
      const person = await app.enrol();
      const token = person.jwt;
      const verified = await app.post(
        'verify',
        person.device.get((await app.get('/page', { token })).body.options),
      );
      const as = { token, cookie: cookiesOf(verified) };
      const proof = await app.answer(await app.post('/wipe', {}, as), person);
      advanceClock(11 * 3_600_000);
      bodyOf(await app.get('/page', as));
      expectRefusal(await app.post('/wipe', {}, { ...as, proof }), 403, 'passkey_required');
      expectRefusal(await app.post('register/options', {}, as), 403, 'passkey_required');
      bodyOf(await app.post('/sign-out', undefined, as), 204);
      expectRefusal(await app.get('/page', as), 403, 'passkey_required');
    }));
});
