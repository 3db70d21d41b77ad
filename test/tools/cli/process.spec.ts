import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { newDevice } from '../../support/client.js';
import { queryOnce } from '../../support/databases.js';
import { startExample } from '../../support/example.js';
import { describeIf } from '../../support/needs.js';

const BIN = resolve('dist/esm/tools/cli/bin.js');

function run(cwd, argv, env = {}) {
  return new Promise((done) => {
    execFile(process.execPath, [BIN, ...argv], { cwd, env }, (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

describe('the built command line, beside the running example', () => {
  const config = ['--config', resolve('example/dist/passkey-cli.js')];
  let example, cli;
  beforeAll(async () => {
    example = await startExample();
    cli = (...argv) => run(example.folder, [...argv, ...config], { PORT: example.port });

    example.prefix = '/members/passkeys';
    example.headers = { origin: example.url };
    await queryOnce(
      { type: 'better-sqlite3', database: join(example.folder, '.data/example.sqlite') },
      "INSERT INTO members (name, email) VALUES ('Member', 'member@acme.example')",
    );
  });
  afterAll(() => example.stop());

  it("prints a link to a realm's page that adds a passkey", async () => {
    const { code, stdout, stderr } = await cli('link', 'member@acme.example', '--realm', 'members');
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    const [page, token] = stdout.trim().split('#token=');
    expect((await fetch(page)).status).toBe(200);
    await example.register({ device: newDevice({ origin: example.url }) }, undefined, { token });
  });

  it('refuses to erase without a terminal', async () => {
    expect((await cli('erase', '1', '--realm', 'members')).code).toBe(5);
  });

  const hasScript = spawnSync('script', ['--version']).stdout?.includes('util-linux');
  describeIf(hasScript, "util-linux's script", 'in a pseudo-terminal', () => {
    it('asks, and locks down after a yes', async () => {
      const command = [process.execPath, BIN, 'lock-down', '1', '--realm', 'members', ...config];
      const quoted = command.map((word) => `'${word}'`).join(' ');
      const terminal = spawn('script', ['--quiet', '--return', '--command', quoted, '/dev/null'], {
        cwd: example.folder,
        env: { PATH: process.env.PATH, PORT: example.port },
      });
      let screen = '';
      terminal.stdout.on('data', (chunk) => {
        if ((screen += chunk).endsWith('[y/N] ')) terminal.stdin.write('y\n');
      });
      expect(await once(terminal, 'close')).toEqual([0, null]);
      expect(screen).toMatch(/This disables .*member@acme\.example[^]*Disabled \d passkeys? of/);
    });
  });
});

describe('the built command line, in a CommonJS app without TypeORM', () => {
  const folder = mkdtempSync(join(tmpdir(), 'passkey-cli-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  it('has help, and says what is missing, before the app is built', async () => {
    expect(await run(folder, ['--help'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('lock-down <user>'),
    });
    expect(await run(folder, ['stats'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('There is no dist/passkey-cli.js'),
    });
  });

  it("prints only JSON, loads no TypeORM, and exits despite the app's timer", async () => {
    for (const name of ['dist', 'node_modules']) mkdirSync(join(folder, name));
    symlinkSync(resolve('.'), join(folder, 'node_modules/nestjs-passkey'));
    for (const name of ['@nestjs', 'better-sqlite3'])
      symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name));
    writeFileSync(
      join(folder, 'app.env'),
      `PASSKEY_SECRET=${'s'.repeat(32)}\nPASSKEY_ORIGINS=https://acme.example\n`,
    );
    writeFileSync(
      join(folder, 'dist/passkey-cli.js'),
      `const { Module } = require('@nestjs/common');
      const { PasskeyModule, passkeyOptionsFromEnv, sqlStorage } = require('nestjs-passkey/sql');
      const loaded = (name) => Object.keys(require.cache).some((path) => path.includes(name));
      console.log('The command line was loaded with the package:', loaded('/cjs/tools/'));
      process.on('exit', () => console.log('TypeORM was loaded:', loaded('/typeorm/')));
      setInterval(() => {}, 1000);
      class Users { findById() {} findByEmail() {} }
      class AppModule {}
      const storage = sqlStorage(new (require('better-sqlite3'))(':memory:'));
      Module({ imports: [PasskeyModule.forRoot({ ...passkeyOptionsFromEnv(), users: Users, storage })] })(AppModule);
      exports.default = { module: AppModule };`,
    );
    const { code, stdout, stderr } = await run(folder, ['check', '--json', '--env-file=app.env']);
    expect(stderr).toContain('The command line was loaded with the package: false');
    expect(stderr).toContain('TypeORM was loaded: false');
    expect(code).toBe(6);
    expect(JSON.parse(stdout).findings.at(-1).name).toBe('weak-secret');
  });
});
