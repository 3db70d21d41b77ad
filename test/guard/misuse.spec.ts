import { Readable } from 'node:stream';
import {
  Controller,
  Get,
  Post,
  ServiceUnavailableException,
  UnauthorizedException,
  UseGuards,
} from '@nestjs/common';
import { AuthGuard } from '@nestjs/passport';
import { PasskeyUser, RequirePasskey } from 'nestjs-passkey';
import { EMPTY } from 'rxjs';
import { exchangeOf } from '../../src/guard/execution-context.js';
import { requestDigest } from '../../src/guard/request-digest.js';
import { useApp, withApp } from '../support/app.js';
import { bodyOf, expectRefusal } from '../support/client.js';
import { SQLITE } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { JwtAuthGuard } from '../support/jwt.js';
import { User } from '../support/user.entity.js';

describe("a confirmation's digest", () => {
  const digestOf = (fields) =>
    requestDigest('1', { method: 'POST', url: '/', headers: {}, ...fields });
  const sent = { 'content-length': '2' };

  it.each([
    [
      'multipart, though parsed',
      { headers: { 'content-type': 'Multipart/form-data; boundary=x' }, body: {} },
    ],
    ['a body that was read, but not parsed', { headers: sent }],
    ['a body that a parser skipped', { headers: sent, body: {}, readableDidRead: false }],
    ['the same on Fastify', { headers: sent, body: {}, raw: { readableDidRead: false } }],
    ['a Map', { body: new Map() }],
    ['a stream', { body: Readable.from([]) }],
    ['objects nested 70 deep', { body: JSON.parse(`${'{"a":'.repeat(70)}1${'}'.repeat(70)}`) }],
  ])('refuses %s', (_, request) =>
    expect(() => digestOf(request)).toThrow(expect.objectContaining({ code: 'validation_failed' })),
  );

  it('tells apart bytes, dates, lists and the URLs from before a rewrite', () => {
    const bodies = [Buffer.of(1), Buffer.of(2), new Date(1), new Date(2), [1], { 0: 1 }].map(
      (body) => ({ body }),
    );
    const requests = [...bodies, { originalUrl: '/a' }, { originalUrl: '/b' }];
    expect(new Set(requests.map(digestOf)).size).toBe(requests.length);
  });
});

it.each([
  ['rpc', { req: { headers: {}, user: { id: 1 } } }],
  ['graphql', { req: { user: { id: 1 } } }],
])('what a sender wrote is no request, in a %s context', (type, argument) =>
  expect(() => exchangeOf({ getType: () => type, getArgByIndex: () => argument })).toThrow(
    'HTTP requests only',
  ),
);

@Controller()
@RequirePasskey()
class StrictController {
  @RequirePasskey({ confirm: true }) @Post('confirm') confirm() {}
  @Post('change') change() {}
}

@Controller()
class CarelessController {
  @Get('unguarded') unguarded(@PasskeyUser() user) {
    return user;
  }
  @UseGuards(AuthGuard('passkey')) @Get('bare') bare() {}
}

describe('the guard', () => {
  const withUser = (verdict) => ({
    canActivate: (context) => ((context.switchToHttp().getRequest().user = { id: 1 }), verdict()),
  });
  const refusing = [
    withUser(() => EMPTY),
    withUser(() => Promise.reject(new UnauthorizedException())),
  ];
  const app = useApp({
    engine: SQLITE,
    users: User,
    options: { authGuards: [...refusing, JwtAuthGuard], cookie: true, pages: true },
    module: { controllers: [StrictController, CarelessController] },
  });

  it('takes no user from an auth guard that threw, or gave no verdict', async () => {
    await app.enrol();
    expectRefusal(await app.get(''), 401, 'unauthenticated');
  });

  it("demands a handler's confirmation under a controller that does not", async () => {
    const person = await app.enrol();
    expectRefusal(
      await app.post('/confirm', {}, { token: person.jwt, proof: await app.prove(person) }),
      403,
      'passkey_required',
    );
  });

  it('redirects no post', async () =>
    expectRefusal(
      await app.post('/change', {}, { 'sec-fetch-mode': 'navigate' }),
      401,
      'unauthenticated',
    ));

  it.each([
    ['/unguarded', '@PasskeyUser() needs PasskeyGuard'],
    ['/bare', 'use PasskeyGuard in place of'],
  ])('lets nobody in at %s, where it is used wrongly', async (path, hint) => {
    bodyOf(await app.get(path), 500);
    expect(app.logs.at(-1)).toContain(hint);
  });

  it("takes an auth guard's outage for no guest, and no 401", () => {
    const authGuards = [{ canActivate: () => Promise.reject(new ServiceUnavailableException()) }];
    return withApp(
      {
        engine: SQLITE,
        users: User,
        options: { authGuards },
        orm: { autoLoadEntities: true },
        module: { imports: optionalModules() },
      },
      async (other) => bodyOf(await other.get('/api/autofill/fallback'), 503),
    );
  });

  it("trusts an earlier user on the app's routes, and refuses another beside a token", () =>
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
