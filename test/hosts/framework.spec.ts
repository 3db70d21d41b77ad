import { createHook } from 'node:async_hooks';
import {
  Catch,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Injectable,
  SerializeOptions,
  SetMetadata,
  UseGuards,
  ValidationPipe,
  VersioningType,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { AuthGuard, PassportStrategy } from '@nestjs/passport';
import { PasskeyGuard, PasskeyUser } from 'nestjs-passkey';
import { ExtractJwt, Strategy } from 'passport-jwt';
import { map } from 'rxjs';
import { withApp } from '../support/app.js';
import { bodyOf, expectRefusal } from '../support/client.js';
import { SQLITE } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { jwt, JWT_SECRET, JwtAuthGuard } from '../support/jwt.js';
import { User } from '../support/user.entity.js';

const start = (config, work) =>
  withApp({ engine: SQLITE, users: User, orm: { autoLoadEntities: true }, ...config }, work);

/** Every kind of route, with fields that a strict pipe would refuse. */
async function exercise(app, root = '') {
  app.prefix = `${root}/api/passkeys`;
  const person = await app.enrol();
  const { token, user } = bodyOf(
    await app.post('login', {
      ...(await app.sign(person)),
      authenticatorAttachment: 'platform',
      other: 1,
    }),
  );
  expect(user).toEqual({ id: person.id, name: person.name, email: person.email });
  expect(bodyOf(await app.get(`${root}/me`, { token })).email).toBe(person.email);
  const { passkey } = bodyOf(
    await app.send('PATCH', `${person.passkey.id}`, { label: '007' }, { token }),
  );
  expect(bodyOf(await app.get('', { token }))).toEqual([
    { ...passkey, label: '007', current: true },
  ]);
  expect(
    bodyOf(await app.send('PUT', `${root}/api/autofill/profile`, { phone: '1' }, { token })).phone,
  ).toBe('1');
  expectRefusal(await app.post('login', { id: 5 }), 400, 'validation_failed');
  expectRefusal(await app.post(`${root}/api/app-attest/keys`, {}), 400, 'validation_failed');
}

describe('in a host app', () => {
  const module = { imports: optionalModules() };

  it.each(
    [
      ['no pipe', () => undefined],
      [
        'a strict ValidationPipe',
        (nest) =>
          nest.useGlobalPipes(
            new ValidationPipe({
              whitelist: true,
              forbidNonWhitelisted: true,
              transform: true,
              transformOptions: { enableImplicitConversion: true },
            }),
          ),
      ],
      [
        'ClassSerializerInterceptor',
        (nest) => nest.useGlobalInterceptors(new ClassSerializerInterceptor(nest.get(Reflector))),
      ],
      [
        'a global prefix and URI versioning',
        (nest) =>
          nest
            .setGlobalPrefix('shop')
            .enableVersioning({ type: VersioningType.URI, defaultVersion: '1' }),
        '/shop/v1',
      ],
    ].map(([name, configure, root]) => ({ name, configure, root })),
  )('the routes work with $name', ({ configure, root }) =>
    start({ module, configure }, (app) => exercise(app, root)),
  );

  it('a serializer that excludes everything is turned off by a decorator', () => {
    const options = { decorators: [SerializeOptions({ strategy: 'exposeAll' })] };
    const configure = (nest) =>
      nest.useGlobalInterceptors(
        new ClassSerializerInterceptor(nest.get(Reflector), { strategy: 'excludeAll' }),
      );
    return start({ options, configure }, async (app) => {
      const person = await app.enrol();
      expect(bodyOf(await app.get('', { token: await app.login(person) }))).toMatchObject([
        { id: person.passkey.id },
      ]);
    });
  });

  it('a catch-all filter gets the code, and keeps Retry-After', () => {
    @Catch()
    class Wrapper {
      catch(error, host) {
        host
          .switchToHttp()
          .getResponse()
          .status(error.getStatus())
          .json({ failed: error.code, ...error.getResponse() });
      }
    }
    const configure = (nest) => nest.useGlobalFilters(new Wrapper());
    return start({ configure, options: { rateLimit: { perMinute: 1 } } }, async (app) => {
      const person = await app.enrol();
      const refusal = await app.get('/me', { token: person.jwt });
      expect(refusal.body.failed).toBe('passkey_required');
      bodyOf(await app.get('/me', { token: person.jwt, proof: await app.answer(refusal, person) }));
      const { body, headers } = await app.post('verify/options');
      expect([body.failed, headers['retry-after']]).toEqual([
        'rate_limited',
        expect.stringMatching(/^\d+$/),
      ]);
    });
  });

  it('an interceptor that wraps answers leaves the script alone', () =>
    start(
      {
        configure: (nest) =>
          nest.useGlobalInterceptors({
            intercept: (_, next) => next.handle().pipe(map((data) => ({ data }))),
          }),
      },
      async (app) => expect(bodyOf(await app.get('client.js'))).toMatch(/^\/\*! nestjs-passkey/),
    ));

  describe('with a global JWT guard', () => {
    const Public = () => SetMetadata('public', true);
    class GlobalGuard extends JwtAuthGuard {
      canActivate(context) {
        return Reflect.getMetadata('public', context.getHandler()) || super.canActivate(context);
      }
    }
    const config = (shape) => ({
      options: { authGuards: [GlobalGuard], ...shape },
      module: { imports: optionalModules(shape) },
      configure: (nest) => nest.useGlobalGuards(new GlobalGuard()),
    });

    it("the app's @Public() opens the routes, but waves nobody through authGuards", () =>
      start(config({ decorators: [Public()] }), async (app) => {
        await app.refuses(() => app.post('register/options', {}), 401, 'unauthenticated');
        bodyOf(
          await app.get('/api/autofill/suggestions', { token: await app.login(await app.enrol()) }),
        );
        bodyOf(await app.post('/api/app-attest/challenge'));
        // Another app in the process has routes of its own, without the decorator.
        await start(config({}), async (other) => bodyOf(await other.post('verify/options'), 401));
      }));

    it('extra guards run on every route', () => {
      @Injectable()
      class TenantGuard {
        canActivate = (context) =>
          context.switchToHttp().getRequest().headers['x-tenant'] === 'acme';
      }
      return start(config({ decorators: [Public()], guards: [TenantGuard] }), async (app) => {
        for (const path of ['verify/options', 'login', 'register', '/api/app-attest/challenge'])
          bodyOf(await app.post(path), 403);
        app.headers = { 'x-tenant': 'acme' };
        await app.login(await app.enrol());
      });
    });
  });

  it('it works beside another Passport strategy, whose user is { sub }', () => {
    @Injectable()
    class JwtStrategy extends PassportStrategy(Strategy) {
      constructor() {
        super({
          jwtFromRequest: ExtractJwt.fromAuthHeaderAsBearerToken(),
          secretOrKey: JWT_SECRET,
        });
      }
      validate({ sub }) {
        return { sub };
      }
    }
    @Controller()
    class BothController {
      @UseGuards(AuthGuard('jwt'), PasskeyGuard) @Get('both') both(@PasskeyUser() { email }) {
        return { email };
      }
    }
    const options = { authGuards: [AuthGuard('jwt')], userId: (user) => user.sub };
    return start(
      { options, module: { providers: [JwtStrategy], controllers: [BothController] } },
      async (app) => {
        const user = await app.signUp();
        const person = { ...user, jwt: jwt.sign({ sub: String(user.id) }) };
        await app.register(person);
        const as = { token: person.jwt };
        const proof = await app.answer(await app.get('/both', as), person);
        expect(bodyOf(await app.get('/both', { ...as, proof }))).toEqual({ email: user.email });
        bodyOf(await app.get('/me', { token: await app.login(person) }));
        expectRefusal(await app.get('/me'), 401, 'unauthenticated');
      },
    );
  });

  it('app.close() leaves no timer of the package', async () => {
    const timers = [];
    const hook = createHook({
      init(_id, type, _trigger, timer) {
        if (type !== 'Timeout') return;
        const { stack } = new Error();
        // Once a second, a response starts a timer of Node's own, which renews the text of the Date header.
        if (stack.includes('node:internal/http:')) return;
        if (/[\\/]src[\\/](storage|http|rate-limit)[\\/]|rate-limiter/.test(stack))
          timers.push(timer);
      },
    }).enable();
    await start({ module, options: { rateLimit: { failedAttempts: true } } }, exercise).finally(
      () => hook.disable(),
    );
    expect(timers.length).toBeGreaterThan(0);
    expect(timers.filter((timer) => !timer._destroyed)).toEqual([]);
  });
});
