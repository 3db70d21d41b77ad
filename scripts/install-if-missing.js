// Lets `npm start` and `npm test` work on a fresh clone.
import { execSync, spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';

// The example and the tests use this driver. It is not in devDependencies, because an install from
// git installs all of those, and would compile SQLite for nothing. Version 13 needs Node 22.
const SQLITE_DRIVER = 'better-sqlite3@12.11.1';

/** Uses a child process, because a driver that was built for another Node version can crash. */
function sqliteDriverWorks() {
  const openDatabase = "new (require('better-sqlite3'))(':memory:')";
  return spawnSync(process.execPath, ['--eval', openDatabase]).status === 0;
}

// npm writes this file last, so an interrupted install does not count.
if (!existsSync('node_modules/.package-lock.json')) {
  execSync('npm ci --include=dev', { stdio: 'inherit' });
}

if (!sqliteDriverWorks()) {
  console.log(`Installing ${SQLITE_DRIVER}. This takes a few minutes if it has to be compiled.`);
  // npm would take a broken copy of the right version as already installed.
  rmSync('node_modules/better-sqlite3', { recursive: true, force: true });
  execSync(`npm install --no-save --include=dev ${SQLITE_DRIVER}`, { stdio: 'inherit' });
}
