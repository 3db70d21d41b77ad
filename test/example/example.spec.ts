import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DataSource } from 'typeorm';
import { bodyOf, expectRefusal, newDevice } from '../support/client.js';
import { createDatabase, describeOnEachDatabase } from '../support/databases.js';
import { startExample } from '../support/example.js';
import { useSmtpServer } from '../support/smtp.js';
import { ACCOUNT, enrol } from './account.js';

describeOnEachDatabase('the example', (engine) => {
  let database;
  beforeEach(async () => (database = await createDatabase(engine)));
  afterEach(() => database.drop());

  it('migrates at start, and guards /me with a passkey', async () => {
    const example = await startExample({ DATABASE_URL: database.url });
    try {
      const person = await enrol(example);
      expectRefusal(await example.get('/me', { token: person.jwt }), 403, 'passkey_required');
      expect(bodyOf(await example.get('/me', { token: await example.login(person) }))).toEqual({
        id: 1,
        name: ACCOUNT.name,
        email: ACCOUNT.email,
      });
      bodyOf(await example.post('/auth/login', { ...ACCOUNT, email: ' ZOE@acme.example ' }));
      bodyOf(await example.post('/auth/login', { ...ACCOUNT, password: 'another' }), 401);
      bodyOf(await example.post('/auth/signup', ACCOUNT), 409);
      bodyOf(await example.post('/auth/signup', { ...ACCOUNT, name: 'nul\0' }), 400);
    } finally {
      await example.stop();
    }
  });

  it('steps up for the vault, confirms a transfer, recovers an account and bans it', async () => {
    const example = await startExample({ DATABASE_URL: database.url });
    try {
      const person = await enrol(example);
      for (const [method, path, body] of [
        ['GET', '/vault'],
        ['POST', '/transfers', { to: 'Savings', amount: 5 }],
      ]) {
        const send = (proof?) => example.send(method, path, body, { token: person.jwt, proof });
        bodyOf(await send(await example.answer(await send(), person)));
      }
      bodyOf(await example.post('recover', { email: ACCOUNT.email }), 202);
      const recovered = { device: newDevice({ origin: example.url }) };
      await example.register(
        recovered,
        {},
        { token: (await example.printed(/#token=([\w-]+)/))[1] },
      );
      const token = await example.login(recovered);
      await example.printed(/Subject: Your Passkey example account was recovered/);
      bodyOf(await example.post('/auth/login', ACCOUNT), 401);
      bodyOf(await example.get('sessions', { token: person.jwt }), 401);

      const source = await new DataSource(database.options).initialize();
      await source.query('UPDATE users SET banned = TRUE').finally(() => source.destroy());
      expectRefusal(
        await example.post('login', await example.sign(recovered)),
        403,
        'user_inactive',
      );
      expectRefusal(await example.get('/me', { token }), 401, 'unauthenticated');
    } finally {
      await example.stop();
    }
  });

  it("runs and reverts the migrations through TypeORM's CLI and ormconfig.ts", () => {
    const run = (...args) =>
      execFileSync(process.execPath, args, {
        env: { DATABASE_URL: database.url },
        encoding: 'utf8',
      });
    const typeorm = (command) =>
      run('node_modules/typeorm/cli.js', '-d', 'build/ormconfig.js', command);
    expect(typeorm('migration:run')).toContain(
      'CreatePasskeyTables9000000000001 has been executed',
    );
    expect(typeorm('schema:log')).toContain('Your schema is up to date');
    expect(typeorm('migration:revert')).toMatch(/RecoveryCodeTables\w+ has been reverted/);
    // One process reverts the others, because the CLI takes a second to start for each.
    const revertAll = `
      const source = await (await import('./build/ormconfig.js')).default.initialize();
      for (const _ of source.migrations) await source.undoLastMigration();
      const tables = await source.createQueryRunner().getTables(source.entityMetadatas.map((entity) => entity.tableName));
      console.log('Tables left:', tables.length);
      await source.destroy();`;
    expect(run('--input-type=module', '-e', revertAll)).toContain('Tables left: 0');
  });
});

describe('the example', () => {
  const smtp = useSmtpServer();

  it('signs a user up through SMTP_URL, prints no link, and gives them no password', async () => {
    const example = await startExample({ SMTP_URL: smtp.url });
    try {
      bodyOf(await example.post('signup', { email: ACCOUNT.email }), 202);
      while (smtp.mails.length === 0) await sleep(20);
      const person = { device: newDevice({ origin: example.url }) };
      await example.register(person, {}, { token: /#token=([\w-]+)/.exec(smtp.mails[0].text)[1] });
      expect(bodyOf(await example.get('/me', { token: await example.login(person) })).email).toBe(
        ACCOUNT.email,
      );
      bodyOf(await example.post('/auth/login', { ...ACCOUNT, password: '' }), 401);
      expect(example.output).not.toContain('pke_');
    } finally {
      await example.stop();
    }
  });

  it('keeps its database and secret across a restart', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'passkey-restart-'));
    let example = await startExample({}, { folder });
    try {
      const assertion = await example.sign(await enrol(example));
      await example.stop();
      example = await startExample({ PORT: example.port }, { folder });
      expect(bodyOf(await example.post('login', assertion)).user.email).toBe(ACCOUNT.email);
    } finally {
      await example.stop();
      rmSync(folder, { recursive: true });
    }
  });

  it('stops at Ctrl+C while a browser holds a spare connection', async () => {
    const example = await startExample();
    const spare = connect(example.port, 'localhost');
    await once(spare, 'connect');
    // The server accepts connections in order, so after this answer it holds the spare one.
    bodyOf(await example.get('/docs-json'));
    await example.stop('SIGINT');
    expect(example.child.signalCode).toBe('SIGINT');
  });

  it('serves its API description at /docs', async () => {
    const example = await startExample();
    const [page, json] = await Promise.all(
      ['/docs', '/docs-json'].map((path) => example.get(path)),
    ).finally(() => example.stop());
    expect(bodyOf(page)).toContain('swagger-ui');
    expect(Object.keys(bodyOf(json).paths)).toContain('/api/passkeys/login');
  });

  it('demands a secret in production', async () => {
    await expect(startExample({ NODE_ENV: 'production' })).rejects.toThrow(
      'PASSKEY_SECRET is required',
    );
  });

  it('refuses a .env in a legacy code page', async () => {
    const dotenv = Buffer.from('PASSKEY_RP_NAME=Café', 'latin1');
    await expect(startExample({}, { dotenv })).rejects.toThrow('.env is not UTF-8');
  });

  it.each(['utf8', 'utf16le'])('reads a .env that Windows saved as %s', async (encoding) => {
    const example = await startExample(
      {},
      { dotenv: Buffer.from('\uFEFFPASSKEY_TIMEOUT = "90s" \r\n', encoding) },
    );
    expect((await example.options().finally(() => example.stop())).timeout).toBe(90_000);
  });
});
