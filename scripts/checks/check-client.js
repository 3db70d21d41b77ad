// Builds and packs the client package, installs it into an empty app, and checks what that app gets.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { installClient, linkPackages, packClient } from './client/install.js';

const NAME = 'nestjs-passkey-client';
const LANGUAGES = readdirSync('src/client/languages')
  .map((file) => basename(file, '.ts'))
  .filter((name) => /^[a-z]{2}$/.test(name));

const app = mkdtempSync(join(tmpdir(), 'passkey-client-'));
const run = (command, ...args) => execFileSync(command, args, { stdio: 'inherit' });

/** Loads an entry point in Node, as ESM and as CommonJS, and returns its names. It must set no global. */
async function namesOf(subpath) {
  const globalsBefore = Reflect.ownKeys(globalThis);
  const file = join(app, `import${subpath.replaceAll('/', '-')}.js`);
  writeFileSync(file, `export * from '${NAME}${subpath}';`);
  const names = Object.keys(await import(pathToFileURL(file)));
  assert.deepEqual(Object.keys(createRequire(file)(NAME + subpath)).sort(), names);
  // Vue sets globals of its own.
  if (subpath !== '/vue') assert.deepEqual(Reflect.ownKeys(globalThis), globalsBefore);
  return names;
}

/** Type-checks the declarations without `skipLibCheck`, in an app that has no types of Node or the server. */
function checkDeclarations(subpaths) {
  const imports = subpaths.map((subpath, i) => `export * as entry${i} from '${NAME}${subpath}';`);
  const file = join(app, 'types.ts');
  writeFileSync(file, imports.join('\n'));
  const options = { module: ts.ModuleKind.NodeNext, strict: true, types: [] };
  const program = ts.createProgram([file], options);
  const errors = program
    .getSourceFiles()
    .filter(({ fileName }) => fileName.includes(basename(app)))
    .flatMap((source) => program.getSemanticDiagnostics(source));
  assert.equal(ts.formatDiagnostics(errors, ts.createCompilerHost({})), '');
}

try {
  const tarball = packClient(app);
  run('publint', '--strict', tarball);
  run(
    'attw',
    tarball,
    '--format',
    'table-flipped',
    '--include-entrypoints',
    `languages/${LANGUAGES[0]}`,
  );

  const { names, bytes } = installClient(app, tarball);
  console.log(`Installing ${NAME} adds ${names.length} packages and ${bytes} bytes.`);
  assert.deepEqual(names, ['@simplewebauthn/browser', NAME]);
  const published = readdirSync(join(app, 'node_modules', NAME));
  assert.deepEqual(published.sort(), ['LICENSE', 'README.md', 'dist', 'package.json']);

  assert.deepEqual(await namesOf(''), Object.keys(await import('nestjs-passkey/browser')));
  for (const code of LANGUAGES) assert((await namesOf(`/languages/${code}`)).includes(code));
  checkDeclarations(['', ...LANGUAGES.map((code) => `/languages/${code}`)]);

  linkPackages(app, ['react', '@types/react', 'vue']);
  for (const subpath of ['/react', '/vue'])
    assert((await namesOf(subpath)).includes('usePasskeys'));
  checkDeclarations(['/react', '/vue']);

  const bindings = readdirSync('dist', { recursive: true }).filter((path) =>
    /\b(bindings|react|vue)\b/.test(path),
  );
  assert.deepEqual(bindings, [], 'The server package must hold nothing of React or Vue.');

  await import('./client/size.js');
} finally {
  rmSync(app, { recursive: true, force: true });
}
