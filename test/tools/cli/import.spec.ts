import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PasskeyService } from 'nestjs-passkey';
import { APP_KEY, makePasskey, SOURCES } from '../../features/import/source-rows.js';
import { useAccountApp } from '../../support/accounts.js';
import { describeOn, describeOnEachStorage, SQLITE } from '../../support/databases.js';
import { describeIf } from '../../support/needs.js';
import { User } from '../../support/user.entity.js';
import { cliFor } from './run-cli.js';

const folder = mkdtempSync(join(tmpdir(), 'passkey-import-'));
afterAll(() => rmSync(folder, { recursive: true }));

function fileWith(content) {
  const path = join(folder, 'export');
  writeFileSync(path, content);
  return path;
}

function toCsv(rows, delimiter = ',') {
  const quote = (value) =>
    /[",;\t\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : (value ?? '');
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)];
  return lines.map((line) => `${line.map(quote).join(delimiter)}\n`).join('');
}

const importer =
  (app, terminal?) =>
  (source, content, ...argv) =>
    cliFor(app, {}, terminal)('import', source, fileWith(content), '--json', ...argv);

const QUERY = 'SELECT * FROM old_keys';
const TOOLS = {
  postgres: {
    program: 'psql',
    argumentsFor: ({ url }) => [url],
    binary: 'bytea',
    exports: [
      ['-c', '\\copy old_keys to stdout csv header'],
      ['-c', '\\copy old_keys to stdout (header)'],
      ['-Atc', 'SELECT row_to_json(old_keys) FROM old_keys'],
    ],
  },
  mysql: {
    program: 'mariadb',
    argumentsFor({ url }) {
      const { hostname, port, username, password, pathname } = new URL(url);
      const account = [`-u${username}`, `--password=${decodeURIComponent(password)}`];
      const address = [`-h${hostname}`, `-P${port || 3306}`, pathname.slice(1)];
      return [...account, '--default-character-set=utf8mb4', ...address];
    },
    binary: 'blob',
    exports: [['--batch', '--binary-as-hex', '-e', QUERY]],
  },
  'better-sqlite3': {
    program: 'sqlite3',
    argumentsFor: ({ database }) => [database],
    binary: 'blob',
    exports: ['-csv', '-json'].map((format) => [
      format,
      '-header',
      `SELECT user_id, quote(credential_id) AS credential_id, quote(public_key) AS public_key,
        quote(user_handle) AS user_handle, label, backed_up, last_used_at FROM old_keys`,
    ]),
  },
};

describeOnEachStorage("import of a database tool's export", (engine) => {
  const { program, argumentsFor, binary, exports } = TOOLS[engine.type];

  describeIf(!spawnSync(program, ['--version']).error, program, `from ${program}`, () => {
    const app = useAccountApp({ engine, users: User });
    const label = '"Clé" 🔑, C:\\new; 0x41';

    it.each(exports)('stores a passkey that signs in, after %s %s', async (...flags) => {
      const [person, made] = [await app.signUp(), makePasskey()];
      const handle = Buffer.from(made.userHandle, 'base64url');
      await app.dataSource.query('DROP TABLE IF EXISTS old_keys');
      await app.dataSource.query(
        `CREATE TABLE old_keys (user_id int, credential_id ${binary}, public_key ${binary}, user_handle ${binary},
          label text, backed_up boolean, last_used_at timestamp NULL) ${engine.type === 'mysql' ? 'CHARSET utf8mb4' : ''}`,
      );
      await app.dataSource
        .sql`INSERT INTO old_keys VALUES (${person.id}, ${made.id}, ${made.cose}, ${handle}, ${label}, FALSE, NULL)`;
      const content = execFileSync(program, [...argumentsFor(app.database.options), ...flags], {
        stdio: 'pipe',
      });

      const { json } = await importer(app)('generic', content, '--uv-initialized', 'true');
      expect(json).toEqual({ dryRun: false, imported: 1, skipped: 0, failed: [] });
      expect(await app.nest.get(PasskeyService).list(person)).toMatchObject([
        { label, userHandle: made.userHandle, lastUsedAt: null, uvInitialized: true },
      ]);
      await app.login(made);
    });
  });
});

describeOn(SQLITE, 'import', (engine) => {
  const app = useAccountApp({ engine, users: User });
  const run = importer(app);
  const passkeysOf = (user) => app.nest.get(PasskeyService).list(user);
  const newRow = async (fields?) => ({
    ...SOURCES.betterAuth.row((await app.signUp()).id, makePasskey()),
    ...fields,
  });

  it.each([
    ['better-auth', 'betterAuth'],
    ['Auth.js', 'authJs'],
    ['laragear', 'laragear'],
    ['spatie', 'spatie'],
    ['laravel-passkeys', 'laravel'],
    ['laravel-passkey-api', 'xefi'],
    ['asbiin', 'asbiin'],
  ])('reads the table of %s, with commas or with tabs', async (name, key) => {
    process.env.LARAVEL_APP_KEY = APP_KEY;
    const { row, handleOf, kept } = SOURCES[key];
    const person = await app.signUp();
    const made = makePasskey(handleOf(person.id));
    const rows = [row(person.id, made)];
    expect((await run(name, toCsv(rows))).json).toMatchObject({ imported: 1, failed: [] });
    expect((await run(name, toCsv(rows, '\t'))).json).toMatchObject({ skipped: 1, failed: [] });
    expect(await passkeysOf(person)).toMatchObject([kept]);
    await app.login(made, { counter: 8 });
  });

  it.each([
    ['a byte-order mark', (rows) => `\ufeff${toCsv(rows)}`],
    ['UTF-16', (rows) => Buffer.from(`\ufeff${toCsv(rows, '\t')}`, 'utf16le')],
    ['semicolons', (rows) => `sep=;\n${toCsv(rows, ';')}`],
    ["Windows' line ends", (rows) => toCsv(rows).replaceAll('\n', '\r\n')],
    ['carriage returns', (rows) => toCsv(rows).replaceAll('\n', '\r')],
    ['a title and empty rows', (rows) => `Our 5" keys,,\n\n${toCsv(rows)},,,\n\n`],
    ['empty columns', (rows) => toCsv(rows).replace(/^(.+)$/gm, ',$1,,')],
    ['capitals in the header', (rows) => toCsv(rows).replace(/.*/, (line) => line.toUpperCase())],
    ['JSON Lines', (rows) => `\ufeff${rows.map((row) => JSON.stringify(row)).join('\r\n\r\n')}`],
    [
      'text in a binary column',
      ([row]) => toCsv([{ ...row, publicKey: `\\x${Buffer.from(row.publicKey).toString('hex')}` }]),
    ],
  ])('gives the same result with %s', async (_, write) => {
    const row = await newRow();
    expect((await run('better-auth', write([row]))).json).toMatchObject({ imported: 1 });
    expect(await passkeysOf(row.userId)).toMatchObject([SOURCES.betterAuth.kept]);
  });

  it.each([
    ['it is empty', () => '\n'],
    ['no header row with the column publicKey', (csv) => csv.replace(/.*\n/, '')],
    ['the column name twice', (csv) => csv.replace('id,', 'Name,')],
    ['the header has 11 columns, but line 3 has 2', (csv) => `${csv}cut,off`],
    ['the header has 11 columns, but line 2 has 12', (csv) => csv.replaceAll('"', '')],
    ['Quote Not Closed', (csv) => `${csv}"open`],
    ['not text in UTF-8', (csv) => Buffer.from(csv, 'latin1')],
    ['line 2 is not one JSON object', (_, row) => `${JSON.stringify(row)}\n{"id":`],
    ['more than a megabyte', (csv) => csv + 'x'.repeat(1_100_000)],
  ])('stores nothing, and says: %s', async (cause, damage) => {
    const row = await newRow();
    const { code, json } = await run('better-auth', damage(toCsv([row]), row));
    expect({ code, ...json.error }).toMatchObject({ message: expect.stringContaining(cause) });
    expect(code).toBe(2);
    expect(await passkeysOf(row.userId)).toEqual([]);
  });

  it('names the line of each row that fails, and stores the others only without --dry-run', async () => {
    const rows = [
      await newRow({ name: 'two\nlines' }),
      await newRow({ userId: '99999' }),
      await newRow({ credentialID: 'ab'.repeat(16) }),
    ];
    const content = `A title\n${toCsv(rows)}`;
    const failed = [
      { line: 5, reason: 'No user has the id "99999".' },
      { line: 6, reason: expect.stringContaining('could be hex or base64') },
    ];
    const dryRun = await run('better-auth', content, '--dry-run');
    expect(dryRun).toMatchObject({ code: 6, json: { dryRun: true, imported: 1, failed } });
    expect(await passkeysOf(rows[0].userId)).toEqual([]);
    expect(await run('better-auth', content)).toMatchObject({ code: 6, json: { failed } });
    expect(await passkeysOf(rows[0].userId)).toHaveLength(1);
  });

  it('shows a person only the first failures', async () => {
    const path = fileWith(toCsv(Array(25).fill(await newRow({ counter: 'many' }))));
    const { stdout } = await cliFor(app)('import', 'better-auth', path);
    expect(stdout).toMatch(/^Line 21: row.counter .*\n5 more rows failed/m);
  });

  it('draws a progress bar on a terminal only', async () => {
    const content = toCsv([await newRow(), await newRow()]);
    const { stderr } = await importer(app, { answer: '' })('better-auth', content);
    expect(stderr).toContain(`[${'#'.repeat(15)}${'.'.repeat(15)}] 1 of 2 rows`);
    expect(stderr).toContain('2 of 2 rows');
    expect((await run('better-auth', content, '--uv-initialized', 'false')).stderr).not.toContain(
      'rows',
    );
  });

  it.each([
    [['excel', 'file'], '"excel" is not a source'],
    [['generic', join(folder, 'missing')], 'does not exist'],
    [['generic', folder], 'is a folder'],
    [['generic', folder, '--uv-initialized', 'maybe'], 'must be true or false'],
    [['laragear', folder], 'LARAVEL_APP_KEY must be'],
  ])('refuses %j', async (argv, message) => {
    delete process.env.LARAVEL_APP_KEY;
    const { code, stderr } = await cliFor(app)('import', ...argv);
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining(message) });
  });
});
