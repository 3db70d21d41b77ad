import { TESTS_PER_MUTANT } from './choose-tests.js';

// Jest loads Nest and TypeORM anew for each mutant, which takes hours. Mocha keeps them loaded, so
// the specs that are listed below run under it, through jest-globals.js.
export default {
  testRunner: 'mocha',
  plugins: ['./scripts/mutation/node_modules/@stryker-mutator/mocha-runner/dist/src/index.js'],
  // docs/internals/security.md names these, and the specs below.
  mutate: [
    'src/core/{webauthn,ceremonies,sessions,account,rate-limit}/**/*.ts',
    'src/core/passkeys/{enrollment-token.service,passkey.repository,pick-passkey,public-key-encryption}.ts',
    'src/core/passkeys/ways-in/*.ts',
    'src/nest/{guard,services}/*.ts',
    'src/nest/routing/{route-runner,callers,uncached-response.guard}.ts',
    'src/nest/routes/registration.controller.ts',
    'src/features/{sign-up,recovery,lock-down,mail,password,sockets}/*.ts',
    'src/features/pages/login-page-redirector.ts',
    'src/features/app-attest/{app-attest.ceremonies,app-attest.guard,build-policy,extensions,mac-protection,verify}.ts',
    'src/core/crypto/keyring.ts',
    // These only describe what the checks have decided.
    '!src/**/{*-observer,explain-request,describe-credential}.ts',
  ],
  // Changed wording, or a missing field, weakens no check.
  mutator: {
    excludedMutations: ['StringLiteral', 'ObjectLiteral', 'ArrowFunction', 'OptionalChaining'],
  },
  ignoreStatic: true,
  ignorePatterns: ['bench', 'dist', 'build', 'example', 'scripts/mutation/node_modules'],
  buildCommand: 'node scripts/mutation/transpile.js',
  mochaOptions: {
    require: [
      'build/mutation/scripts/mutation/jest-globals.js',
      'scripts/mutation/choose-tests.js',
    ],
    spec: [
      'core/{account,ceremonies,crypto,events,passkeys,rate-limit,realms,relying-party,sessions}/*',
      'core/passkeys/ways-in/{codes,erase,races}',
      'core/users/inactive-users',
      'core/webauthn/**/*',
      'nest/{guard,routes,routing,services}/*',
      'features/{app-attest,lock-down,mail,pages,password,recovery,session-list,sign-up,sockets}/*',
      'hosts/caches',
      'hosts/graphql',
      'recipes/sessions',
      'hostile/decoders',
      'languages/mails',
      'recipes/replaced-routes',
    ].map((name) => `build/mutation/test/${name}.spec.js`),
    // These need a process in which no other spec has declared a user entity.
    ignore: ['build/mutation/test/features/sign-up/{set-up,user-provider}.spec.js'],
  },
  disableTypeChecks: false,
  tempDirName: 'build/stryker',
  // By default, Stryker would allow for all the tests that reach a mutant, and not only the chosen ones.
  timeoutFactor: 0,
  timeoutMS: 5000 + 1000 * TESTS_PER_MUTANT,
  concurrency: 2,
  reporters: ['progress-append-only', 'clear-text', 'json'],
  jsonReporter: { fileName: 'build/mutation-report.json' },
  clearTextReporter: { reportTests: false, logTests: false },
};
