// What must be true after the package has been installed into an app.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const INSTALL_SCRIPTS = ['preinstall', 'install', 'postinstall', 'prepare'];
const TYPEORM = ['@nestjs/typeorm', 'typeorm'];

const packageFolder = (app) => realpathSync(join(app, 'node_modules', 'nestjs-passkey'));
const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** Looks from the installed package, because pnpm keeps its dependencies out of the app's sight. */
function findDependency(app, name) {
  return createRequire(join(packageFolder(app), 'package.json'))
    .resolve.paths(name)
    .map((folder) => join(folder, name))
    .find((folder) => folder.startsWith(realpathSync(app)) && existsSync(folder));
}

export function assertOnlyPublishedFiles(app) {
  const files = readdirSync(packageFolder(app)).filter((name) => name !== 'node_modules');
  assert.deepEqual(files.sort(), ['LICENSE', 'README.md', 'dist', 'package.json']);
}

/** TypeORM is an optional peer, which the commands for an app with TypeORM name. */
export function assertOnlyRequiredPeers(app, { withoutTypeOrm }) {
  const asked = withoutTypeOrm ? [] : TYPEORM;
  const { peerDependencies, peerDependenciesMeta } = readManifest(packageFolder(app));
  const peers = Object.keys(peerDependencies);
  assert.deepEqual(
    peers.filter((name) => findDependency(app, name)),
    peers.filter((name) => !peerDependenciesMeta[name]?.optional || asked.includes(name)),
  );
}

/** Looks at every package that npm has installed, also at those inside others. */
export function assertNoTypeOrm(app) {
  const { packages } = JSON.parse(readFileSync(join(app, 'package-lock.json'), 'utf8'));
  const names = Object.keys(packages).map((path) => path.split('node_modules/').at(-1));
  assert(names.includes('nestjs-passkey'));
  assert.deepEqual(
    names.filter((name) => TYPEORM.includes(name)),
    [],
  );
}

export function assertVersions(app, expectedVersions = {}) {
  for (const [name, prefix] of Object.entries(expectedVersions)) {
    const { version } = readManifest(findDependency(app, name));
    assert(version.startsWith(prefix), `Expected ${name} ${prefix}x, but got ${version}.`);
  }
}

export function assertNoWarningAboutPackage(app, output) {
  const warnings = output
    .split('\n')
    .filter((line) => /warn|ignored build scripts/i.test(line) && line.includes('nestjs-passkey'));
  assert.deepEqual(warnings, []);

  // Older versions of npm do not warn about install scripts, so also look for the scripts.
  const { scripts } = readManifest(packageFolder(app));
  assert.deepEqual(
    INSTALL_SCRIPTS.filter((name) => name in scripts),
    [],
  );
}

/** npm builds a package from git with a second `npm install`, which shows only in the logs. */
export function assertNothingCompiled(logsFolder) {
  const logs = readdirSync(logsFolder).map((name) => readFileSync(join(logsFolder, name), 'utf8'));
  assert(
    logs.some((log) => /verbose cwd .*git-clone/.test(log)),
    'npm left no log of the install in its clone of the repository.',
  );
  const compilerRuns = logs.flatMap((log) => log.match(/info run .*node-gyp.*/g) ?? []);
  assert.deepEqual(compilerRuns, []);
}
