import { readdirSync, readFileSync } from 'node:fs';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { PasskeyError, passkeyOptionsFromEnv } from 'nestjs-passkey';
import { withAccountApp } from '../support/accounts.js';
import { SQLITE } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { User } from '../support/user.entity.js';
import { ApiReport } from './api-report.js';
import { codeSpansIn, namesInColumn, proseOf, rowsWith, sectionOf } from './markdown.js';

// Each test compares whole lists, so it fails both for a missing row and for a row too many.

const OPTIONS = 'docs/reference/options.md';
const HTTP_API = 'docs/reference/http-api.md';
const SERVICES = 'docs/reference/services.md';

const [main, sql, autofill, appAttest, browser] = [
  'index',
  'sql',
  'autofill',
  'app-attest',
  'browser',
].map((entryPoint) => new ApiReport(entryPoint));

const union = (...lists) => [...new Set(lists.flat())].sort();
const optionsUnder = (heading, page = OPTIONS) => namesInColumn('Option', sectionOf(page, heading));
const methodsIn = (text) => namesInColumn('Method', text).map((call) => call.split('(')[0]);

describe("the manual's tables of options", () => {
  it('have the settings that a factory returns', () => {
    const listed = [...optionsUnder('Settings'), ...optionsUnder('Ceremony choices')];
    expect(listed.sort()).toEqual(main.membersOf('PasskeyOptions'));
  });

  it('have the options that go beside the factory, for both storages', () => {
    const settings = main.membersOf('PasskeyOptions');
    const all = union(...[main, sql].map((report) => report.membersOf('PasskeyModuleOptions')));
    expect(optionsUnder('What shapes the module')).toEqual(
      all.filter((name) => !settings.includes(name)),
    );
  });

  it.each([
    ['relyingParty', main, ['RelyingPartyOptions']],
    ['cookie', main, ['CookieOptions']],
    ['pages', main, ['PagesOptions']],
    ['rateLimit', main, ['RateLimitOptions']],
    ['passwordFallback', main, ['PasswordFallbackOptions']],
    ['attestation', main, ['AttestationPolicy']],
    ['AutofillModule', autofill, ['AutofillOptions', 'AutofillStructureOptions']],
    ['AppAttestModule', appAttest, ['AppAttestOptions', 'ModuleOptions']],
  ])('have the options of %s', (name, report, types) => {
    expect(optionsUnder(`\`${name}\``)).toEqual(
      union(...types.map((type) => report.membersOf(type))),
    );
  });

  it.each([
    ['docs/guides/protect-routes.md', 'Protect routes', main, 'PasskeyRequirement'],
    ['docs/reference/client.md', 'Options', browser, 'PasskeyClientOptions'],
    [
      'docs/integrations/without-typeorm.md',
      'Creating the tables',
      sql,
      'MigratePasskeyTablesOptions',
    ],
  ])('are complete in %s', (page, heading, report, type) => {
    expect(optionsUnder(heading, page)).toEqual(report.membersOf(type));
  });

  it('have the environment variables that the module reads', () => {
    const read = new Set();
    passkeyOptionsFromEnv(new Proxy({}, { get: (_, name) => void read.add(name) }));
    expect(namesInColumn('Variable', proseOf(OPTIONS))).toEqual([...read].sort());
  });
});

function countRoutesInSource() {
  const routes = readdirSync('src', { recursive: true })
    .filter((name) => /controllers?\.ts$/.test(name))
    .flatMap((name) => readFileSync(`src/${name}`, 'utf8').match(/@Route\('.+?'/g) ?? []);
  return new Set(routes).size;
}

describe("the manual's HTTP API", () => {
  it('has the routes that an app with every feature describes in OpenAPI', () => {
    // Each section says what its paths start with, unless that is the main module's prefix.
    const listed = proseOf(HTTP_API)
      .split(/^#+ /m)
      .flatMap((section) => {
        const [, prefix = '/api/passkeys'] = /start\s+with\s+`(.+?)`/.exec(section) ?? [];
        return namesInColumn('Route', section).map((route) =>
          route.replace(' ', ` ${prefix}`).replace(':id', '{id}').replace(/\/$/, ''),
        );
      });
    const config = {
      engine: SQLITE,
      users: User,
      options: {
        cookie: true,
        pages: true,
        signUpCode: true,
        changeEmail: true,
        deleteAccount: true,
      },
      module: { imports: optionalModules() },
    };
    const pages = namesInColumn(
      'Page under `/api/passkeys`',
      proseOf('docs/guides/use-the-pages.md'),
    ).map((path) => `GET /api/passkeys/${path}`);
    return withAccountApp(config, async (app) => {
      const { paths } = SwaggerModule.createDocument(app.nest, new DocumentBuilder().build());
      const served = Object.entries(paths)
        .filter(([path]) => path.startsWith('/api/'))
        .flatMap(([path, methods]) =>
          Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
        );
      // If this fails, turn the new feature on in `config`.
      expect(served).toHaveLength(countRoutesInSource());
      expect([...listed, ...pages].sort()).toEqual(served.sort());
    });
  });

  it('has each error code, with its status', () => {
    const listed = rowsWith('Status', sectionOf(HTTP_API, 'Errors')).flatMap(({ Status, Code }) =>
      codeSpansIn(Code).map((code) => `${code} ${Status}`),
    );
    // The type is `keyof typeof` a constant, which has the codes as its keys.
    const constant = main.declarationOf('PasskeyErrorCode').type.type.exprName.text;
    const thrown = main.declarationOf(constant).type.members.map(({ name: { text: code } }) => {
      const [inLogin, inRegistration] = ['authentication', 'registration'].map((ceremony) =>
        new PasskeyError(code, 'A message', { ceremony }).getStatus(),
      );
      if (inLogin === inRegistration) return `${code} ${inLogin}`;
      // The table's footnote says that the status of a code with a star is 400 in a registration.
      expect(inRegistration).toBe(400);
      return `${code} ${inLogin}\\*`;
    });
    expect(listed.sort()).toEqual(thrown.sort());
  });
});

describe("the manual's reference", () => {
  const services = [main, autofill, appAttest].flatMap((report) =>
    report
      .classNames()
      .filter((name) => /(Service|Ceremonies|Events)$/.test(name))
      .map((name) => [name, report]),
  );

  it('has a section for each service', () => {
    const headings = proseOf(SERVICES).match(/^## .+/gm);
    expect(headings.flatMap(codeSpansIn).sort()).toEqual(services.map(([name]) => name).sort());
  });

  it.each(services)('has the methods of %s', (name, report) => {
    expect(methodsIn(sectionOf(SERVICES, `\`${name}\``)).sort()).toEqual(report.membersOf(name));
  });

  it('has the methods of the browser client', () => {
    const methods = browser.membersOf('PasskeyClient').filter((name) => name !== 'token');
    expect(methodsIn(proseOf('docs/reference/client.md')).sort()).toEqual(methods);
  });

  it('has the events', () => {
    expect(namesInColumn('Event', proseOf('docs/reference/events.md'))).toEqual(
      main.membersOf('PasskeyEventMap'),
    );
  });
});
