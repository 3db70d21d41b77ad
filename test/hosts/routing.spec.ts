import { Version, VERSION_NEUTRAL, VersioningType } from '@nestjs/common';
import { RouterModule } from '@nestjs/core';
import { PasskeyModule } from 'nestjs-passkey';
import { withApp } from '../support/app.js';
import { bodyOf, expectRefusal } from '../support/client.js';
import { SQLITE } from '../support/databases.js';
import { User } from '../support/user.entity.js';

const decorators = [Version(VERSION_NEUTRAL)];
const versioning = (options) => (nest) =>
  nest.enableVersioning({ defaultVersion: '1', ...options });

it.each([
  {
    name: 'a RouterModule path',
    root: '/auth',
    module: { imports: [RouterModule.register([{ path: 'auth', module: PasskeyModule }])] },
  },
  {
    name: 'a global prefix with a parameter',
    root: '/a%20shop',
    configure: (nest) => nest.setGlobalPrefix(':tenant'),
  },
  {
    name: 'URI versioning that the routes opt out of',
    decorators,
    configure: versioning({ type: VersioningType.URI }),
  },
  {
    name: 'header versioning that the routes opt out of',
    decorators,
    configure: versioning({ type: VersioningType.HEADER, header: 'x-version' }),
  },
])(
  "the pages' links lead to the routes under $name",
  ({ root = '', decorators, module, configure }) => {
    const options = { cookie: true, pages: true, decorators };
    return withApp({ engine: SQLITE, users: User, options, module, configure }, async (app) => {
      app.prefix = `${root}/api/passkeys`;
      const { location } = (await app.get('ui/manage', { accept: 'text/html' })).headers;
      expect(location).toMatch(new RegExp(`^${app.prefix}/ui/login\\?`));
      const [, script] = /<script type="module" src="(.+?)"/.exec(bodyOf(await app.get(location)));
      expect(script).toBe(`${app.prefix}/client.js`);
      bodyOf(await app.get(script));
      expectRefusal(await app.post('login', undefined, { raw: '{' }), 400, 'validation_failed');
    });
  },
);

describe('under a global prefix', () => {
  const logsWith = (configure, options?) =>
    withApp({ engine: SQLITE, users: User, options, configure }, (app) => app.logs);
  const api = (nest) => nest.setGlobalPrefix('api');

  it.each([
    ['/api/api/passkeys', '/api/passkeys', api],
    [
      '/api/v1/api/passkeys',
      '/api/v1/passkeys',
      (nest) => versioning({ type: VersioningType.URI })(api(nest)),
    ],
  ])(
    'the module warns that its routes are at %s, and names the fix',
    async (path, fixed, configure) => {
      expect(await logsWith(configure)).toEqual([
        expect.stringContaining(
          `are at ${path}, because the app has a prefix of its own. For ${fixed}, set the option prefix: 'passkeys'.`,
        ),
      ]);
    },
  );

  it('it says nothing if "api" stands only once', async () => {
    expect(await logsWith(api, { prefix: 'passkeys' })).toEqual([]);
    expect(await logsWith((nest) => nest.setGlobalPrefix('shop'))).toEqual([]);
    const exclude = ['api/passkeys{/*path}'];
    expect(await logsWith((nest) => nest.setGlobalPrefix('api', { exclude }))).toEqual([]);
  });
});
