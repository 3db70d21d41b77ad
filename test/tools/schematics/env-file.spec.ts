import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ts from 'typescript';
import { runSchematic } from './run-schematic.js';

const SECRET = /(?<=PASSKEY_SECRET=)[\w-]{43}/;
const OWN_SECRET = 'a-secret-that-the-app-already-had-before';
const NEW_LINES = 'PASSKEY_SECRET=<new>\nPASSKEY_ORIGINS=http://localhost:3000\n';

const envAfter = (content, files = {}) =>
  runSchematic({ '.env': content, ...files })
    .text('.env')
    .replace(SECRET, '<new>');

let folder;
const checkout = process.cwd();
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'passkey-schematic-'));
  process.chdir(folder);
});
afterEach(() => {
  process.chdir(checkout);
  rmSync(folder, { recursive: true });
});

/** Runs the file that the schematic wrote in another process, as the app does when it starts. */
function loadAsTheApp({ files, text }, env = {}) {
  if (files['.env']) writeFileSync('.env', files['.env']);
  const reader = ts.transpile(text('src/passkey-env.ts'), { module: ts.ModuleKind.ESNext });
  writeFileSync('main.mjs', `${reader}console.log(JSON.stringify(passkeyEnv()));`);
  return JSON.parse(execFileSync(process.execPath, ['main.mjs'], { env, encoding: 'utf8' }));
}

describe('the schematic and .env', () => {
  it('writes another secret each time, and does not print it', () => {
    const [first, second] = [runSchematic(), runSchematic()];
    const [secret] = SECRET.exec(first.text('.env'));

    expect(first.text('.env').replace(secret, '<new>')).toBe(NEW_LINES);
    expect(second.text('.env')).not.toContain(secret);
    expect(first.printed).not.toContain(secret);
  });

  it.each([
    `PASSKEY_SECRET=${OWN_SECRET}\n`,
    `export PASSKEY_SECRET="${OWN_SECRET}" # ours\n`,
    `\uFEFFPASSKEY_SECRET = ${OWN_SECRET}\n`,
  ])('keeps the secret in %j', (content) => {
    expect(envAfter(content)).toBe(`${content}PASSKEY_ORIGINS=http://localhost:3000\n`);
  });

  it('keeps a secret that is too short, and says so', () => {
    const { text, printed } = runSchematic({ '.env': 'PASSKEY_SECRET=short\n' });

    expect(text('.env')).toContain('PASSKEY_SECRET=short\n');
    expect(printed).toContain('needs 32 characters or more');
  });

  it.each([
    ['A=1', `A=1\n${NEW_LINES}`],
    ['#PASSKEY_SECRET=old\n', `#PASSKEY_SECRET=old\n${NEW_LINES}`],
    ['PASSKEY_SECRET=\nPASSKEY_ORIGINS=""\nA=1\n', `${NEW_LINES}A=1\n`],
    ['A=1\r\nPASSKEY_SECRET=\r\n', `A=1\n${NEW_LINES}`.replaceAll('\n', '\r\n')],
  ])('completes %j', (content, expected) => {
    expect(envAfter(content)).toBe(expected);
  });

  it.each([
    ['UTF-8 with a byte-order mark', Buffer.from('\uFEFFA=é\r\n')],
    ['only a byte-order mark', Buffer.from('\uFEFF')],
    ['the line ends of an old Mac', Buffer.from('A=1\rB=2\r')],
    ['an indented comment and a line of spaces', Buffer.from('A=1\n  # note\n \t\n')],
    ['Windows-1252', Buffer.from('A=caf\xe9\r\n', 'latin1')],
    ['UTF-16', Buffer.from('\uFEFFA=é\r\n', 'utf16le')],
  ])('keeps every byte of a file with %s, and the app reads the new values', (_, bytes) => {
    const result = runSchematic({ '.env': bytes });

    expect(result.files['.env'].subarray(0, bytes.length)).toEqual(bytes);
    expect(loadAsTheApp(result)).toMatchObject({
      PASSKEY_SECRET: expect.stringMatching(/^[\w-]{43}$/),
      PASSKEY_ORIGINS: 'http://localhost:3000',
    });
    expect(runSchematic(result.files).changed).toEqual([]);
  });

  it('lets real environment variables win, and needs no .env in production', () => {
    const result = runSchematic();
    const env = { PASSKEY_SECRET: OWN_SECRET };

    expect(loadAsTheApp({ ...result, files: {} }, env)).toMatchObject(env);
    expect(loadAsTheApp(result, env)).toMatchObject(env);
  });

  it.each([
    [`PASSKEY_SECRET: ${OWN_SECRET}\n`, 'in a way that Node does not read'],
    [`passkey_secret=${OWN_SECRET}\n`, 'in a way that Node does not read'],
    [`PASSKEY_SECRET=${OWN_SECRET}\nPASSKEY_SECRET=\n`, 'in a way that Node does not read'],
    [Buffer.from('\uFEFFA=1\n', 'utf16le').swap16(), 'not a text file in UTF-8'],
  ])('leaves a file alone that Node reads differently (%#)', (content, reason) => {
    const { changed, printed } = runSchematic({ '.env': content });

    expect(changed).not.toContain('.env');
    expect(printed).toContain(reason);
    expect(printed).toContain('PASSKEY_SECRET=<the output of: openssl rand -base64 32>');
  });

  // Node 20 takes such a line for the start of the next name. Later versions skip it.
  it('either works or leaves the file alone after a line without "="', () => {
    const result = runSchematic({ '.env': 'A=1\nsome words\n' });

    if (result.changed.includes('.env'))
      expect(loadAsTheApp(result).PASSKEY_SECRET).toHaveLength(43);
    else expect(result.printed).toContain('look for a line without "="');
  });

  it('leaves a folder named .env alone', () => {
    const { changed, printed } = runSchematic({ '.env/pyvenv.cfg': '' });

    expect(changed).not.toContain('.env');
    expect(printed).toContain('not a text file');
  });

  it('writes no secret into a file that git tracks', () => {
    writeFileSync('.env', 'A=1\n');
    execFileSync('git', ['init', '--quiet']);
    execFileSync('git', ['add', '--force', '.env']);

    const { changed, printed } = runSchematic({ '.env': 'A=1\n' });

    expect(changed).not.toContain('.env');
    expect(printed).toContain('git tracks it');
  });

  it.each([
    null,
    'dist',
    '# .env\n',
    '.env.local\r\n',
    '.env*\n!.env\n',
    '.env\n!.e*\n',
    '.env/\n',
  ])('makes git ignore .env and the database, when .gitignore is %j', (gitignore) => {
    const { files } = runSchematic({ '.gitignore': gitignore });
    writeFileSync('.gitignore', files['.gitignore']);
    execFileSync('git', ['init', '--quiet']);

    const ignored = execFileSync('git', ['check-ignore', '.env', 'app.sqlite']).toString();

    expect(ignored).toBe('.env\napp.sqlite\n');
    expect(runSchematic(files).changed).toEqual([]);
  });

  it.each([
    ['app.listen(8080)', 8080],
    ['const port = Number(process.env.PORT) || 4000; app.listen(port)', 5000],
  ])('takes the port for %s', (main, port) => {
    const files = {
      'src/main.ts': main,
      'package.json': '{ "dependencies": { "@nestjs/config": "4" } }',
    };

    expect(envAfter('PORT=5000\n', files)).toContain(`PASSKEY_ORIGINS=http://localhost:${port}\n`);
  });
});
