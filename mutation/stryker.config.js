import { TESTS_PER_MUTANT } from './choose-tests.js';

// Jest loads Nest and TypeORM anew for each mutant, which takes hours. Mocha keeps them loaded, so
// the specs that are listed below run under it, through jest-globals.js.
export default {
  testRunner: 'mocha',
  plugins: ['./mutation/node_modules/@stryker-mutator/mocha-runner/dist/src/index.js'],
  // docs/internals/security.md names these, and the specs below.
  mutate: [
    'src/{webauthn,ceremonies,sessions,account,guard,rate-limit}/**/*.ts',
    'src/passkeys/{enrollment-token.service,sealed-token,passkey.repository,pick-passkey,public-key-encryption}.ts',
    'src/passkeys/ways-in/*.ts',
    'src/http/{guards/*,password-login}.ts',
    'src/app-attest/{app-attest.ceremonies,app-attest.guard,build-policy,extensions,mac-protection,verify}.ts',
    'src/crypto/keyring.ts',
    // These only describe what the checks have decided.
    '!src/**/{*-observer,describe-credential}.ts',
  ],
  // Changed wording, or a missing field, weakens no check.
  mutator: {
    excludedMutations: ['StringLiteral', 'ObjectLiteral', 'ArrowFunction', 'OptionalChaining'],
  },
  ignoreStatic: true,
  ignorePatterns: ['bench', 'dist', 'build', 'example', 'mutation/node_modules'],
  buildCommand: 'node mutation/transpile.js',
  mochaOptions: {
    require: ['build/mutation/mutation/jest-globals.js', 'mutation/choose-tests.js'],
    spec: [
      'account/*',
      'app-attest/*',
      'ceremonies/*',
      'events/*',
      'guard/*',
      'http/*',
      'passkeys/*',
      'rate-limit/*',
      'realms/*',
      'relying-party/*',
      'sessions/*',
      'ways-in/{codes,erase,lock-down,races}',
      'webauthn/**/*',
      'hosts/caches',
      'hosts/graphql',
      'recipes/sessions',
      'users/inactive-users',
      'crypto/*',
      'hostile/decoders',
      'languages/mails',
      'recipes/replaced-routes',
    ].map((name) => `build/mutation/test/${name}.spec.js`),
    // These need a process in which no other spec has declared a user entity.
    ignore: ['build/mutation/test/account/{set-up,user-provider}.spec.js'],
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
