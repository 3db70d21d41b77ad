// Installs the package into an app by running the commands that the manual gives to its readers.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { delimiter, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { blocksUnder } from '../snippets.js';

/** Makes the commands install this checkout's package, and not a published one. */
function withLocalPackage(commands, { fromGit }, tarball) {
  const [published, local] = fromGit
    ? [/ git\+\S+/, `git+${pathToFileURL(resolve('.'))}`]
    : [/ nestjs-passkey(?= )/, tarball];
  assert.match(commands, published);
  return commands.replace(published, ` "${local}"`);
}

/** Returns what the commands printed, and the folder that has npm's logs. */
export function installPackage(app, host, tarball) {
  const toolsFolder = `${app}-tools`;
  const logsFolder = join(toolsFolder, 'logs');
  if (host.packageManager) {
    const args = ['install', '--loglevel=error', '--prefix', toolsFolder, host.packageManager];
    execFileSync('npm', args, { stdio: 'inherit' });
  }

  const [instructions] = blocksUnder(...host.instructions, 'sh');
  const commands = withLocalPackage(instructions, host, tarball);
  console.log(commands);
  const { status, stdout } = spawnSync('sh', ['-e', '-c', `exec 2>&1\n${commands}`], {
    cwd: app,
    encoding: 'utf8',
    env: {
      ...process.env,
      ...host.installEnv,
      PATH: join(toolsFolder, 'node_modules', '.bin') + delimiter + process.env.PATH,
      // The checks read the warnings, so `npm run --silent` must not hide them.
      npm_config_loglevel: 'warn',
      npm_config_logs_dir: logsFolder,
      // Yarn's cache can return an earlier tarball that has the same name and version.
      YARN_CACHE_FOLDER: join(toolsFolder, 'yarn-cache'),
    },
  });
  assert.equal(status, 0, `The install failed:\n${stdout}`);
  return { output: stdout, logsFolder };
}
