import { readFileSync } from 'node:fs';

const { paths } = JSON.parse(
  readFileSync(new URL('tsconfig.json', import.meta.url), 'utf8'),
).compilerOptions;

/** These suites start the built package in another process. All others run on the sources. */
const SUITES_THAT_NEED_THE_BUILD = [
  '**/test/client/example*.spec.ts',
  '**/test/example/*.spec.ts',
  '**/test/faults/*.spec.ts',
  '**/test/hosts/duplicate-packages.spec.ts',
  '**/test/hosts/fastify*.spec.ts',
  '**/test/tools/cli/process.spec.ts',
  '**/test/tools/testing/end-to-end.spec.ts',
];

const shared = {
  roots: ['src', 'test'],
  testEnvironment: '<rootDir>/test/support/jest/environment.js',
  transform: { '\\.ts$': '<rootDir>/test/support/jest/empty-transform.js' },
  // With this, watch mode finds the tests that a changed file affects.
  moduleNameMapper: {
    ...Object.fromEntries(
      Object.entries(paths).map(([name, [file]]) => [
        `^${name.replace('*', '(.+)')}$`,
        `<rootDir>/${file.replace('*', '$1')}`,
      ]),
    ),
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
};

export default {
  globalSetup: '<rootDir>/test/support/jest/bundle-browser.setup.js',
  projects: [
    {
      ...shared,
      testMatch: [
        '**/*.spec.ts',
        '!**/test/clusters/**',
        '!**/test/webkit/**',
        ...SUITES_THAT_NEED_THE_BUILD.map((glob) => `!${glob}`),
      ],
    },
    {
      ...shared,
      testMatch: SUITES_THAT_NEED_THE_BUILD,
      // Jest runs a project's setup only if the run includes one of the project's files.
      globalSetup: '<rootDir>/test/support/jest/build.setup.js',
      globals: { HAS_FRESH_BUILD: true },
    },
  ],
  reporters: ['default', '<rootDir>/test/support/jest/skip-reporter.js'],
  testTimeout: 60_000,
  maxWorkers: 2,
  // On a busy machine, Node needs more than Jest's default of 500 ms to free a large worker's memory at its exit.
  workerGracefulExitTimeout: 5000,
  // Node never frees the modules that it has loaded for a test file. A worker that grows gets slow, so it is
  // replaced.
  workerIdleMemoryLimit: '1GB',
};
