// The apps that `npm run check:hosts` installs the package into.
import { DRIZZLE_APP } from './drizzle.js';
import { PRISMA_APP } from './prisma.js';

const MANUAL = 'docs/start/installing.md';

/** What a Nest app has before it adds this package. All the rest must come from the manual's line. */
const nestApp = (major, platform) => ({
  '@nestjs/common': major,
  '@nestjs/core': major,
  [`@nestjs/platform-${platform}`]: major,
  '@types/node': '20',
  'reflect-metadata': '0.2',
  rxjs: '7',
  typescript: '6',
});

const main = (imports, adapter) => `${imports}
import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module.js';
import { registerAndLogIn } from './flow.js';
await registerAndLogIn(await NestFactory.create(AppModule, ${adapter}{ logger: ['warn', 'error'] }));`;

const NEST_12_ON_EXPRESS = {
  dependencies: nestApp('12', 'express'),
  entry: ['main.ts', main('', '')],
};

/**
 * `instructions` names the page and the heading that have the host's install commands.
 * `packageManager` is installed for those commands, unless they use npm.
 * `expectedVersions` says how the installed version of a package must begin.
 * `check` replaces the usual steps after the install, which are to compile the app and to run it on MySQL.
 */
export const HOSTS = {
  'nest-11-commonjs': {
    instructions: [MANUAL, 'Nest 11'],
    dependencies: {
      ...nestApp('11', 'express'),
      '@nestjs/testing': '11',
      '@types/jest': '30',
      jest: '30',
      'ts-jest': '29',
      typeorm: '0.3',
      typescript: '5',
    },
    expectedVersions: { typeorm: '0.3.' },
    // As `nest new` writes it.
    manifest: {
      jest: {
        moduleFileExtensions: ['js', 'json', 'ts'],
        rootDir: 'src',
        testRegex: '.*\\.spec\\.ts$',
        transform: { '^.+\\.(t|j)s$': 'ts-jest' },
        testEnvironment: 'node',
      },
    },
    entry: [
      'app.spec.ts',
      `import { Test } from '@nestjs/testing';
import { AppModule } from './app.module';
import { registerAndLogIn } from './flow';
it('registers and signs in', async () => {
  const module = await Test.createTestingModule({ imports: [AppModule] }).compile();
  await registerAndLogIn(module.createNestApplication());
}, 60_000);`,
    ],
    command: ['npx', 'jest'],
  },
  'nest-12-fastify': {
    instructions: ['README.md', 'If you already have a login'],
    dependencies: nestApp('12', 'fastify'),
    expectedVersions: { typeorm: '1.' },
    entry: [
      'main.ts',
      main("import { FastifyAdapter } from '@nestjs/platform-fastify';", 'new FastifyAdapter(), '),
    ],
  },
  pnpm: { ...NEST_12_ON_EXPRESS, instructions: [MANUAL, 'pnpm'], packageManager: 'pnpm@12' },
  'yarn-1': {
    ...NEST_12_ON_EXPRESS,
    instructions: [MANUAL, 'Yarn 1 on Node 20'],
    packageManager: 'yarn@1',
    expectedVersions: { '@simplewebauthn/server': '14.0.' },
  },
  'from-git': { ...NEST_12_ON_EXPRESS, instructions: [MANUAL, 'From git'], fromGit: true },
  prisma: { ...PRISMA_APP, dependencies: nestApp('12', 'express'), withoutTypeOrm: true },
  drizzle: {
    ...DRIZZLE_APP,
    dependencies: { ...nestApp('11', 'express'), typescript: '5' },
    withoutTypeOrm: true,
  },
};
