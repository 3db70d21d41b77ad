// Where better-sqlite3 cannot download its binary, it takes minutes to compile. So the new apps install with
// no install scripts, and get the binary that this checkout already has.
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './shell.js';

const DRIVER = 'node_modules/better-sqlite3';
const BINARY = `${DRIVER}/build/Release/better_sqlite3.node`;

/** The second setting lets one app reuse what the app before it has just downloaded. */
export const FAST_INSTALL = {
  npm_config_ignore_scripts: 'true',
  npm_config_prefer_offline: 'true',
};

const versionIn = (app) => JSON.parse(readFileSync(join(app, DRIVER, 'package.json'))).version;

export function provideSqliteBinary(app) {
  if (existsSync(BINARY) && versionIn(app) === versionIn('.')) {
    cpSync(BINARY, join(app, BINARY));
    return;
  }
  console.log(`This checkout has no binary of better-sqlite3 ${versionIn(app)}.`);
  console.log('To save time, set that version in scripts/install-if-missing.js.');
  run('npm rebuild better-sqlite3', app);
}
