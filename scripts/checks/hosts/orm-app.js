// What the apps of docs/integrations/prisma.md and docs/integrations/drizzle.md have in common.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { entryPoints } from '../entry-points.js';
import { blocksUnder } from '../snippets.js';
import { compileApp } from './compile-app.js';
import { readPasskeyTables } from './databases.js';

/** Seven tables for the default realm, and as many for a named one. */
const TABLE_COUNT = 14;

/** The files under a heading of the manual, by the path that each has in a comment on its first line. */
export function filesUnder(page, heading) {
  const blocks = blocksUnder(page, heading, '(?:ts|prisma)');
  return Object.fromEntries(blocks.map((code) => [/^\/\/ (\S+)\n/.exec(code)[1], code]));
}

/** The files that drive the manual's app. `main` calls `registerAndLogIn`. */
export function flowFiles(main) {
  const imports = entryPoints
    .filter(({ needsTypeOrm }) => !needsTypeOrm)
    .map(({ name }) => `import 'nestjs-passkey/${name}';\n`);
  return {
    'src/flow.ts': readFileSync('test/hosts/orm-flow.ts', 'utf8'),
    'src/jwt-auth.guard.ts': readFileSync('test/hosts/jwt-auth.guard.ts', 'utf8'),
    'src/main.ts': `import 'reflect-metadata';\n${imports.join('')}import { registerAndLogIn } from './flow.js';\n${main}`,
  };
}

/** Runs a command in the app, and returns what it printed. If it fails, the error has that text. */
export function runIn(app, [program, ...args], env) {
  try {
    const options = {
      cwd: app,
      env: { ...process.env, ...env },
      encoding: 'utf8',
      timeout: 180_000,
    };
    return execFileSync(program, args, { ...options, stdio: ['ignore', 'pipe', 'inherit'] });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** Compiles and runs the app, and returns the module's tables as it has left them. */
export async function signIn(app, DATABASE_URL) {
  compileApp(app);
  const PASSKEY_SECRET = randomBytes(32).toString('hex');
  // An app that leaves a pool open does not end, and so fails here.
  const logged = runIn(app, [process.execPath, join('dist', 'main.js')], {
    DATABASE_URL,
    PASSKEY_SECRET,
  });
  assert.equal(logged, '');
  const tables = await readPasskeyTables(DATABASE_URL);
  assert.equal(Object.keys(tables).length, TABLE_COUNT);
  assert.equal(tables.passkey_credentials.rows.length, 2);
  return tables;
}
