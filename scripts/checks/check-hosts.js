// Installs the package into new apps outside the checkout, and signs in to each. Most have the README's module
// for an app that already has a login, and need TEST_MYSQL_URL. Those of the pages on Prisma and Drizzle need
// TEST_POSTGRES_URL too. The app from git gets the last commit.
// To check only some of the apps in hosts/hosts.js, give their names as arguments.
import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HOSTS } from './hosts/hosts.js';

const APPS_AT_ONCE = 2;

assert(process.env.TEST_MYSQL_URL, 'Set TEST_MYSQL_URL: these apps use MySQL.');
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(HOSTS);
for (const name of names) assert(name in HOSTS, `Choose from: ${Object.keys(HOSTS).join(', ')}.`);

/** Prints the app's output when it has ended, so that the lines of two apps do not mix. */
function check(name, folder, tarball) {
  const args = ['scripts/checks/hosts/check-host.js', name, folder, tarball];
  return new Promise((resolve) => {
    execFile(process.execPath, args, { maxBuffer: Infinity }, (error, stdout, stderr) => {
      console.log(stdout + stderr);
      console.log(`${name}: ${error ? 'FAILED' : 'installed, registered and signed in'}.`);
      if (error) process.exitCode = 1;
      resolve();
    });
  });
}

const scratch = mkdtempSync(join(tmpdir(), 'passkey-hosts-'));
try {
  execFileSync('npm', ['pack', '--silent', '--pack-destination', scratch], { stdio: 'inherit' });
  const tarball = join(scratch, readdirSync(scratch)[0]);
  const waiting = [...new Set(names)];
  const checkWaitingApps = async () => {
    while (waiting.length > 0) {
      // The slowest apps are last in the list. Starting with them keeps both places busy until the end.
      const name = waiting.pop();
      await check(name, join(scratch, name), tarball);
    }
  };
  await Promise.all(Array.from({ length: APPS_AT_ONCE }, checkWaitingApps));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
