import type { App } from './app.js';
import type { Report } from './report.js';

const NEST_PEERS = ['@nestjs/typeorm', '@nestjs/passport'];
const OTHER_PEERS = ['typeorm', 'passport', 'class-validator'];
/** Version 13 needs Node 22, and crashes on Node 20. */
const SQLITE_DRIVER = { name: 'better-sqlite3', version: '12' };

const PACKAGE_MANAGERS = [
  { name: 'pnpm', lockfile: 'pnpm-lock.yaml' },
  { name: 'yarn', lockfile: 'yarn.lock' },
];

/** Says how to install the packages that the app's `package.json` lacks. */
export function reportMissingPackages(app: App, needsSqlite: boolean, report: Report): void {
  const nestMajor = /\d+/.exec(app.packages['@nestjs/core'] ?? '')?.[0];
  const needed: { name: string; version?: string }[] = [
    ...NEST_PEERS.map((name) => ({ name, version: nestMajor })),
    ...OTHER_PEERS.map((name) => ({ name })),
    ...(needsSqlite ? [SQLITE_DRIVER] : []),
  ];
  const missing = needed
    .filter(({ name }) => !app.packages[name])
    .map(({ name, version }) => (version ? `${name}@${version}` : name));
  if (missing.length === 0) return;

  const manager = PACKAGE_MANAGERS.find(
    ({ name, lockfile }) => app.packageManager?.startsWith(name) ?? app.tree.exists(lockfile),
  );
  // pnpm runs a package's build script only if it is allowed to, and SQLite's driver has one.
  const flags = manager?.name === 'pnpm' && needsSqlite ? ['--allow-build=better-sqlite3'] : [];
  const command = [manager ? `${manager.name} add` : 'npm install', ...flags, ...missing];
  report.task('Install the packages that the app lacks:', command.join(' '));
}
