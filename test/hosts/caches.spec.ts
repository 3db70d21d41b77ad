import { CACHE_MANAGER, CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import { Injectable, UseGuards } from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { tap } from 'rxjs';
import { useApp, withApp } from '../support/app.js';
import {
  byPath,
  byUrl,
  EnvelopeInterceptor,
  ownCache,
  UrlCacheInterceptor,
} from '../support/caches.js';
import { bodyOf, expectRefusal } from '../support/client.js';
import { SQLITE } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { User } from '../support/user.entity.js';

const PRIVATE = ['', 'signals', 'ui/manage', '/api/autofill/suggestions'];

function appWith(interceptors, { options = {}, ...config } = {}) {
  return {
    engine: SQLITE,
    users: User,
    options: {
      cookie: true,
      pages: true,
      loginResponse: (_, { token }) => ({ token }),
      ...options,
    },
    orm: { autoLoadEntities: true },
    module: {
      imports: [CacheModule.register(), ...optionalModules()],
      providers: interceptors.map((useClass) => ({ provide: APP_INTERCEPTOR, useClass })),
    },
    ...config,
  };
}

async function signIn(app) {
  const person = await app.enrol();
  return { ...person, as: { token: await app.login(person) } };
}

describe.each([
  ['CacheInterceptor', CacheInterceptor],
  ['subclass of CacheInterceptor', UrlCacheInterceptor],
  ["cache of the app's own", ownCache(byUrl)],
  [
    'slow cache that refreshes itself',
    ownCache(({ url }) => url, { refreshes: true, delayMs: 20 }),
  ],
])('under a global %s', (_, type) => {
  const app = useApp(appWith([type]));

  it('a stranger gets nothing that a user has just read', async () => {
    const { as, email } = await signIn(app);
    for (const path of PRIVATE) {
      bodyOf(await app.get(path, as));
      expectRefusal(await app.get(path), 401, 'unauthenticated');
    }
    expect(bodyOf(await app.get('/api/autofill/fallback', as)).email).toBe(email);
    expect(bodyOf(await app.get('/api/autofill/fallback')).name).toBe('Guest');
    expect(bodyOf(await app.get('ui/login?verify', as))).toContain(email);
    expect(bodyOf(await app.get('ui/login?verify'))).not.toContain(email);
  });

  it('each user gets their own answers', async () => {
    for (const { as, email, passkey } of [await signIn(app), await signIn(app)]) {
      expect(bodyOf(await app.get('', as))).toMatchObject([{ id: passkey.id }]);
      expect(bodyOf(await app.get('signals', as)).credential_ids).toEqual([passkey.credential_id]);
      for (const path of ['suggestions', 'fallback'])
        expect(bodyOf(await app.get(`/api/autofill/${path}`, as)).email).toBe(email);
    }
  });

  it('a change shows at once', async () => {
    const { as, passkey } = await signIn(app);
    await app.get('', as);
    await app.send('PATCH', `${passkey.id}`, { label: 'New' }, as);
    expect(bodyOf(await app.get('', as))[0].label).toBe('New');
  });
});

describe('under a global cache', () => {
  it.each([
    ["Nest's own interceptor", CacheInterceptor],
    ['a subclass of it', UrlCacheInterceptor],
  ])('%s stores no answer', (_, type) =>
    withApp(appWith([type]), async (app) => {
      const keys = new Set();
      app.nest.get(CACHE_MANAGER).on('set', ({ key }) => keys.add(key));
      const { as } = await signIn(app);
      for (const path of PRIVATE) bodyOf(await app.get(path, as));
      // That one is autofill's own entry, which is encrypted.
      expect([[...keys], app.logs]).toEqual([[expect.stringMatching(/^passkey:autofill:/)], []]);
    }),
  );

  it.each([[{}], [{ status: 203 }], [{ refreshes: true }]])(
    'a hit in one that ignores the query is a logged 500, and never sent: %j',
    (habits) =>
      withApp(appWith([ownCache(byPath, habits)]), async (app) => {
        bodyOf(await app.get('/api/autofill/fallback', (await signIn(app)).as));
        expect(bodyOf(await app.get('/api/autofill/fallback'), 500).email).toBeUndefined();
        expect(app.logs).toEqual([expect.stringContaining('probably from a cache')]);
      }),
  );

  it("an interceptor cannot mark a user's answer as fit for a shared cache", () => {
    class PublicInterceptor {
      intercept(context, next) {
        context.switchToHttp().getResponse().header('Cache-Control', 'public, max-age=60');
        return next.handle();
      }
    }
    return withApp(appWith([PublicInterceptor]), async (app) => {
      const { as } = await signIn(app);
      const headerOf = async (path) => (await app.get(path, as)).headers['cache-control'];
      for (const path of PRIVATE) expect(await headerOf(path)).toBe('no-store');
      expect(await headerOf('client.js')).toBe('max-age=600');
    });
  });

  it('the real URL is back by the time an interceptor sees the answer', () => {
    const seen = [];
    class LoggingInterceptor {
      intercept(context, next) {
        const request = context.switchToHttp().getRequest();
        return next.handle().pipe(tap(() => seen.push(request.url, request.originalUrl)));
      }
    }
    return withApp(appWith([LoggingInterceptor]), async (app) => {
      bodyOf(await app.get('ui/login?verify'));
      expect(seen).toEqual(Array(2).fill('/api/passkeys/ui/login?verify'));
    });
  });

  it("an app's envelope still wraps JSON, and never the script or a page", () =>
    withApp(appWith([ownCache(byUrl), EnvelopeInterceptor]), async (app) => {
      const as = { token: (await app.signUp()).jwt };
      for (let round = 0; round < 2; round++) {
        expect(bodyOf(await app.get('', as))).toEqual({ data: [] });
        expect(bodyOf(await app.get('client.js'))).toMatch(/^\/\*! nestjs-passkey/);
        const { body, headers } = await app.get('ui/login');
        expect([body.slice(0, 15), headers['content-type']]).toEqual([
          '<!doctype html>',
          'text/html; charset=utf-8',
        ]);
        expect(headers['content-security-policy']).toContain("default-src 'none'");
      }
    }));

  it("a guard's refusal stands, though the app's filter answers it with 200", () => {
    @Injectable()
    class ClosedGuard {
      canActivate = () => false;
    }
    const filter = { catch: (_, host) => host.switchToHttp().getResponse().json({ failed: true }) };
    const config = appWith([], {
      options: { decorators: [UseGuards(ClosedGuard)] },
      configure: (nest) => nest.useGlobalFilters(filter),
    });
    return withApp(config, async (app) => {
      const { jwt: token } = await app.signUp();
      expect(bodyOf(await app.get('signals', { token }))).toEqual({ failed: true });
    });
  });
});

it("a stranger is refused before the app's interceptors run", () => {
  class AnswerAll {
    intercept = () => Promise.reject(new Error('The interceptor ran.'));
  }
  return withApp(appWith([AnswerAll]), async (app) => {
    for (const [method, path] of [
      ...PRIVATE.map((path) => ['GET', path]),
      ['POST', 'register/options'],
      ['POST', 'register'],
      ['PATCH', '1'],
      ['DELETE', '1'],
    ])
      expectRefusal(await app.send(method, path), 401, 'unauthenticated');
  });
});
