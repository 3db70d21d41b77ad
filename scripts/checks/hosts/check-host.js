// Checks one app for `npm run check:hosts`. Its arguments are the host's name, a new folder and the tarball.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { createApp } from './create-app.js';
import { MYSQL, withDatabase } from './databases.js';
import { HOSTS } from './hosts.js';
import {
  assertNothingCompiled,
  assertNoTypeOrm,
  assertNoWarningAboutPackage,
  assertOnlyPublishedFiles,
  assertOnlyRequiredPeers,
  assertVersions,
} from './install-checks.js';
import { installPackage } from './install-package.js';

const run = (command, options) =>
  execFileSync(command[0], command.slice(1), { stdio: 'inherit', ...options });

function installAndCheck(app, host, tarball) {
  const { output, logsFolder } = installPackage(app, host, tarball);
  if (host.fromGit) assertNothingCompiled(logsFolder);
  assertNoWarningAboutPackage(app, output);
  assertOnlyPublishedFiles(app);
  assertOnlyRequiredPeers(app, host);
  if (host.withoutTypeOrm) assertNoTypeOrm(app);
  assertVersions(app, host.expectedVersions);
}

async function buildAndSignIn(app, host) {
  run(['npx', 'tsc'], { cwd: app });
  await withDatabase(MYSQL, (DATABASE_URL) => {
    const env = { ...process.env, DATABASE_URL, PASSKEY_SECRET: randomBytes(32).toString('hex') };
    // An app that leaves a timer or a socket open does not end, and so fails here.
    run(host.command ?? [process.execPath, 'dist/main.js'], { cwd: app, env, timeout: 180_000 });
  });
}

const [name, app, tarball] = process.argv.slice(2);
const host = HOSTS[name];
createApp(app, host);
installAndCheck(app, host, tarball);
await (host.check ?? buildAndSignIn)(app, host);
