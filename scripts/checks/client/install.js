import { execFileSync } from 'node:child_process';
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** Builds the client package, and packs it into the folder. Returns the tarball's path. */
export function packClient(folder) {
  const args = ['pack', '--silent', '--pack-destination', folder];
  const output = execFileSync('npm', args, { cwd: 'packages/client', encoding: 'utf8' });
  return join(folder, output.trim().split('\n').at(-1));
}

/** Installs the tarball into an empty app. Returns the names of the installed packages, and their bytes. */
export function installClient(app, tarball) {
  writeFileSync(join(app, 'package.json'), '{ "private": true, "type": "module" }');
  const args = ['install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'];
  execFileSync('npm', [...args, '--prefix', app, tarball], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });

  const { packages } = JSON.parse(readFileSync(join(app, 'package-lock.json'), 'utf8'));
  const modules = join(app, 'node_modules');
  const files = readdirSync(modules, { recursive: true })
    .map((path) => statSync(join(modules, path)))
    .filter((stats) => stats.isFile());
  return {
    names: Object.keys(packages)
      .filter(Boolean)
      .map((path) => path.split('node_modules/').at(-1)),
    bytes: files.reduce((sum, { size }) => sum + size, 0),
  };
}

/** Gives the app packages of this checkout, which is much quicker than installing them again. */
export function linkPackages(app, names) {
  for (const name of names) {
    const link = join(app, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve('node_modules', name), link, 'junction');
  }
}
