// Installs the package into new apps outside the checkout, and signs in through the README's quick
// start in each. It needs TEST_MYSQL_URL. The app from git gets the last commit.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createConnection } from 'mysql2/promise';
import { snippetsOf } from './snippets.js';

const { TEST_MYSQL_URL } = process.env;
assert(TEST_MYSQL_URL, 'Set TEST_MYSQL_URL: the quick start uses MySQL.');
const { peerDependenciesMeta } = JSON.parse(readFileSync('package.json', 'utf8'));
const scratch = mkdtempSync(join(tmpdir(), 'passkey-hosts-'));
const run = (command, options) =>
  execFileSync(command[0], command.slice(1), { stdio: 'inherit', ...options });

const nest = (major, ...names) =>
  ['common', 'core', 'typeorm', 'passport', ...names].map((name) => `@nestjs/${name}@${major}`);
const main = (imports, adapter) => `${imports}
import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module.js';
import { registerAndLogIn } from './flow.js';
await registerAndLogIn(await NestFactory.create(AppModule, ${adapter}{ logger: ['warn', 'error'] }));`;

const HOSTS = {
  'nest-11-commonjs': {
    packages: [
      ...nest(11, 'platform-express', 'testing'),
      'typeorm@0.3',
      'typescript@5',
      'jest@30',
      'ts-jest@29',
      '@types/jest@30',
    ],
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
    packages: [...nest(12, 'platform-fastify'), 'typeorm@1', 'typescript@6'],
    entry: [
      'main.ts',
      main("import { FastifyAdapter } from '@nestjs/platform-fastify';", 'new FastifyAdapter(), '),
    ],
  },
  'from-git': {
    source: `git+${pathToFileURL(resolve('.'))}`,
    packages: [...nest(12, 'platform-express'), 'typeorm@1', 'typescript@6'],
    entry: ['main.ts', main('', '')],
  },
};

function create(folder, { manifest = { type: 'module' }, entry: [entryName, entryCode] }) {
  const compilerOptions = {
    module: 'nodenext',
    target: 'ES2023',
    strict: true,
    skipLibCheck: true,
    isolatedModules: true,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    rootDir: 'src',
    outDir: 'dist',
    types: manifest.jest ? ['node', 'jest'] : ['node'],
  };
  const sources = {
    'app.module.ts': snippetsOf('README.md')[0],
    [entryName]: entryCode,
    ...Object.fromEntries(
      ['flow.ts', 'jwt-auth.guard.ts'].map((name) => [
        name,
        readFileSync(`test/hosts/${name}`, 'utf8'),
      ]),
    ),
  };
  mkdirSync(join(folder, 'src'), { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, ...manifest }));
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  for (const [name, code] of Object.entries(sources))
    writeFileSync(
      join(folder, 'src', name),
      manifest.type ? code : code.replace(/(from '\.\/.*)\.js'/g, "$1'"),
    );
}

function assertInstalled(folder) {
  const installed = (name) => join(folder, 'node_modules', name);
  assert.deepEqual(
    readdirSync(installed('nestjs-passkey'))
      .filter((name) => name !== 'node_modules')
      .sort(),
    ['LICENSE', 'README.md', 'dist', 'package.json'],
  );
  assert.deepEqual(
    Object.keys(peerDependenciesMeta).filter((name) => existsSync(installed(name))),
    [],
  );
}

const server = await createConnection(TEST_MYSQL_URL);
try {
  run(['npm', 'pack', '--silent', '--pack-destination', scratch]);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  const wanted = process.argv.slice(2);
  for (const [name, host] of Object.entries(HOSTS)) {
    if (wanted.length > 0 && !wanted.includes(name)) continue;
    const cwd = join(scratch, name);
    create(cwd, host);
    run(
      [
        'npm',
        'install',
        '--no-audit',
        '--no-fund',
        '--loglevel=error',
        host.source ?? tarball,
        ...host.packages,
        'mysql2',
        '@types/node@20',
      ],
      { cwd },
    );
    assertInstalled(cwd);
    run(['npx', 'tsc'], { cwd });

    const database = `passkey_test_${randomBytes(6).toString('hex')}`;
    await server.query(`CREATE DATABASE ${database}`);
    try {
      const DATABASE_URL = new URL(database, TEST_MYSQL_URL).href;
      const env = { ...process.env, DATABASE_URL, PASSKEY_SECRET: randomBytes(32).toString('hex') };
      // An app that leaves a timer or a socket open does not end, and so fails here.
      run(host.command ?? [process.execPath, 'dist/main.js'], { cwd, env, timeout: 180_000 });
    } finally {
      await server.query(`DROP DATABASE ${database}`);
    }
    console.log(`${name}: registered and signed in.`);
  }
} finally {
  await server.end();
  rmSync(scratch, { recursive: true, force: true });
}
