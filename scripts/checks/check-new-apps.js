// Makes apps with the real `nest new`, sets each up as the manual says, and signs up to it in Chromium.
// An app that the schematic has set up also runs the command line.
// To check only some of the apps, give their names as arguments. `--timed` measures the quick start instead.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { followQuickStart } from './new-apps/quick-start.js';
import { followSchematic } from './new-apps/schematic.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { timed: { type: 'boolean' } },
});

/** These leave out what would only make the install slower, or would contact a service. */
const LEAN = '--skip-tests --no-observe --skip-skills';

const APPS = {
  'quick-start': [followQuickStart, { isTimed: values.timed }],
  'nest-12-esm': [followSchematic, { cli: 12, flags: `--type esm ${LEAN}` }],
  'nest-12-commonjs': [
    followSchematic,
    { cli: 12, flags: `--type cjs ${LEAN}`, usesGenerate: true },
  ],
  'nest-11': [followSchematic, { cli: 11 }],
};

const chosen = values.timed ? ['quick-start'] : positionals;
const names = chosen.length > 0 ? chosen : Object.keys(APPS);
for (const name of names) assert(name in APPS, `Choose from: ${Object.keys(APPS).join(', ')}.`);

const scratch = mkdtempSync(join(tmpdir(), 'passkey-new-apps-'));
try {
  execFileSync('npm', ['pack', '--silent', '--pack-destination', scratch], { stdio: 'inherit' });
  const tarball = join(scratch, readdirSync(scratch)[0]);
  for (const name of names) {
    const [follow, options] = APPS[name];
    const folder = join(scratch, name);
    mkdirSync(folder);
    await follow(folder, tarball, options);
    console.log(`${name}: signed up, signed out and signed in again.\n`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
