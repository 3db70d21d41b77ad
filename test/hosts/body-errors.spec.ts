import { Controller, Post, Version, VersioningType } from '@nestjs/common';
import { useApp, withApp } from '../support/app.js';
import { bodyOf } from '../support/client.js';
import { SQLITE } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { User } from '../support/user.entity.js';

@Controller('api/passkeys')
class NeighbourController {
  @Post(['feedback', 'login/help']) save() {}
}

const base = { engine: SQLITE, users: User, orm: { autoLoadEntities: true } };
const BROKEN = { raw: '{"secret":' };

describe('a body that the framework refuses', () => {
  const app = useApp({
    ...base,
    module: { imports: optionalModules(), controllers: [NeighbourController] },
  });

  it.each([
    ['POST', 'login'],
    ['POST', 'Login/'],
    ['POST', 'register/options'],
    ['PATCH', '7?x=1'],
    ['PUT', '/api/autofill/profile'],
    ['POST', '/api/app-attest/keys'],
  ])('has a code at %s %s, and keeps its status', async (method, path) => {
    for (const [as, status, code] of [
      [BROKEN, 400, 'validation_failed'],
      [{ raw: '{}', 'content-encoding': 'gzip' }, 400, 'validation_failed'],
      [{ raw: '{"id":1}', 'content-encoding': 'br' }, 400, 'validation_failed'],
      [{ raw: JSON.stringify({ id: 'A'.repeat(200_000) }) }, 413, 'body_too_large'],
      [
        { raw: '{}', 'content-type': 'application/json; charset=latin1' },
        415,
        'unsupported_media_type',
      ],
    ]) {
      const { body } = await app.refuses(() => app.send(method, path, undefined, as), status, code);
      expect(JSON.stringify(body)).not.toContain('secret');
    }
  });

  it("is left alone on the app's own routes, even under the same prefix", async () => {
    for (const path of ['feedback', 'login/help'])
      expect(bodyOf(await app.post(path, undefined, BROKEN), 400).code).toBeUndefined();
  });

  it("has its code under a global prefix, a version and the app's own parser, in the app's filter", () => {
    const filter = {
      catch: (error, host) =>
        host.switchToHttp().getResponse().status(error.getStatus()).json({ failed: error.code }),
    };
    const config = {
      ...base,
      options: { decorators: [Version('2')] },
      nestOptions: { bodyParser: false },
      configure: (nest) =>
        nest
          .setGlobalPrefix('shop')
          .enableVersioning({ type: VersioningType.URI, defaultVersion: '1' })
          .useGlobalFilters(filter)
          .useBodyParser('json', { limit: 10 }),
    };
    return withApp(config, async (other) => {
      const answer = await other.post('/shop/v2/api/passkeys/login', { id: 'A'.repeat(20) });
      expect(bodyOf(answer, 413)).toEqual({ failed: 'body_too_large' });
    });
  });
});
