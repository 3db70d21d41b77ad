import { Controller, Delete, Get, Module, Param, Post } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { withAccountApp } from '../../support/accounts.js';
import { withApp } from '../../support/app.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const base = { engine: SQLITE, users: User };

@Controller('api/passkeys')
class OwnLogin {
  @Post('login') login() {
    return { own: 'login' };
  }
}

@Controller('api/passkeys')
class OwnSessions {
  @Delete('sessions') end() {
    return { own: 'sessions' };
  }
}

@Controller()
class OwnDelete {
  @Delete('api/passkeys/:id') remove(@Param('id') id) {
    return { own: id };
  }
  @Delete('notes/:id') removeNote(@Param('id') id) {
    return { note: id };
  }
}

@Controller('api/passkeys')
class OwnPage {
  @Get('ui/login') page() {
    return 'Our own page';
  }
}

/** Nest adds the routes of the root module before the module's, and those of a later import after them. */
const PLACES = {
  before: (controller) => ({ controllers: [controller] }),
  after(controller) {
    @Module({ controllers: [controller] })
    class LaterModule {}
    return { imports: [LaterModule] };
  },
};

function documentedRoutes(app) {
  const { paths } = SwaggerModule.createDocument(app.nest, new DocumentBuilder().build());
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { operationId }]) => ({ method, path, operationId })),
  );
}

describe('omitRoutes', () => {
  it('leaves out the named routes alone, however they are written, and only in its own app', async () => {
    const omitRoutes = [' post  Verify/ ', 'POST/verify', 'get', 'patch //{id}', 'DELETE :key'];
    await withApp({ ...base, options: { omitRoutes } }, async (app) => {
      const person = await app.enrol();
      const as = { token: await app.login(person) };
      const id = `${person.passkey.id}`;
      for (const [method, path] of [
        ['POST', 'verify'],
        ['GET', ''],
        ['PATCH', id],
        ['DELETE', id],
      ])
        expect(bodyOf(await app.send(method, path, undefined, as), 404).message).toMatch(/^Cannot/);
      bodyOf(await app.get('signals', as));
    });
    await withApp(base, async (app) =>
      bodyOf(await app.get('', { token: (await app.enrol()).jwt })),
    );
  });

  it('takes the name of every route that Swagger shows, and leaves none of them there', async () => {
    const options = { cookie: true, pages: true };
    const ours = (app) => documentedRoutes(app).filter(({ path }) => path.startsWith('/api/'));
    const omitRoutes = (await withAccountApp({ ...base, options }, ours)).map(
      ({ method, path }) => `${method} ${path.replace('/api/passkeys', '')}`,
    );
    expect(omitRoutes.length).toBeGreaterThan(20);
    expect(await withAccountApp({ ...base, options: { ...options, omitRoutes } }, ours)).toEqual(
      [],
    );
  });

  it.each([
    [{ omitRoutes: ['GET /login'] }, /omitRoutes\[0\] is "GET \/login".* POST \/login, .*GET \/, /],
    [{ omitRoutes: ['POST /login', '/login'] }, /omitRoutes\[1\] is "\/login"/],
    [{ omitRoutes: ['POST /api/passkeys/login'] }, /use one of POST \/verify\/options/],
    [{ omitRoutes: ['POST /signup'] }, /not a route of the module with these options/],
    [{ omitRoutes: ['POST /login'], routes: false }, /remove routes: false/],
  ])('stops start-up with %j', (options, message) =>
    expect(withApp({ ...base, options }, () => undefined)).rejects.toThrow(message),
  );

  it('gives the path, its place in Swagger and the codes for broken bodies to the replacement', () =>
    withApp(
      { ...base, options: { omitRoutes: ['POST /login'] }, module: PLACES.after(OwnLogin) },
      async (app) => {
        expect(bodyOf(await app.post('login', {}), 201)).toEqual({ own: 'login' });
        expectRefusal(await app.post('login', undefined, { raw: '{' }), 400, 'validation_failed');
        expect(documentedRoutes(app).filter(({ path }) => path.endsWith('/login'))).toEqual([
          { method: 'post', path: '/api/passkeys/login', operationId: 'OwnLogin_login' },
        ]);
      },
    ));

  it('leaves redirects, mailed links and the script pointing at the paths of omitted routes', () => {
    const omitRoutes = ['GET /ui/login', 'GET /ui/enroll', 'GET /client.js'];
    const options = { cookie: true, pages: true, enrollUrl: undefined, omitRoutes };
    return withAccountApp({ ...base, options, module: PLACES.after(OwnPage) }, async (app) => {
      const { headers } = await app.get('/me', { accept: 'text/html' });
      expect(bodyOf(await app.get(headers.location))).toBe('Our own page');
      const [{ link }] = await app.mailsFor('signup', { email: 'new@acme.example' });
      expect(link).toContain('https://acme.example/api/passkeys/ui/enroll#token=');
      expect(bodyOf(await app.get('ui/signup'))).toContain('"/api/passkeys/client.js');
    });
  });

  describe.each(Object.keys(PLACES))("with the app's routes %s the module's", (place) => {
    const start = (omitted, controller, work) =>
      withAccountApp(
        {
          ...base,
          options: { omitRoutes: [omitted], signUp: false },
          module: PLACES[place](controller),
          configure: (nest) => nest.setGlobalPrefix(':tenant'),
        },
        async (app) => {
          app.prefix = '/acme/api/passkeys';
          const person = await app.enrol();
          const as = { token: await app.login(person) };
          await work((path) => app.send('DELETE', path, undefined, as), person.passkey);
        },
      );

    it("keeps our DELETE /:id from taking the app's DELETE /sessions", () =>
      start('DELETE /sessions', OwnSessions, async (remove, passkey) => {
        for (const path of ['sessions', 'Sessions'])
          expect(bodyOf(await remove(path))).toEqual({ own: 'sessions' });
        expectRefusal(await remove('sessions/sessions'), 404, 'session_not_found');
        bodyOf(await remove(`${passkey.id}`), 204);
      }));

    it("keeps the app's DELETE /:id from taking our DELETE /sessions", () =>
      start('DELETE /:id', OwnDelete, async (remove) => {
        bodyOf(await remove('sessions'), 204);
        expect(bodyOf(await remove('7'))).toEqual({ own: '7' });
        expect(bodyOf(await remove('/acme/notes/sessions'))).toEqual({ note: 'sessions' });
      }));
  });
});
