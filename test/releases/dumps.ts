import { execFileSync } from 'node:child_process';
import { DataSource } from 'typeorm';

/** The names of a release's files, without the extension. `madeBySql` picks those that the SQL storage wrote. */
export function fixturePath(release, engine, madeBySql) {
  return `test/fixtures/${release}/${engine.name.toLowerCase()}${madeBySql ? '-sql-storage' : ''}`;
}

export async function restore({ options }, dump) {
  const source = await new DataSource(options).initialize();
  const runner = source.createQueryRunner();
  if (options.type === 'better-sqlite3') await runner.query('PRAGMA foreign_keys = OFF');
  for (const statement of dump.split(/;\r?\n/).filter(Boolean)) await runner.query(statement);
  await runner.release();
  await source.destroy();
}

/** The database's own dump, as plain statements with no comments and no settings of the session. */
export function dump({ url, options }) {
  const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' }).split('\n');
  const without = (pattern, lines) =>
    `${lines.filter((line) => line && !pattern.test(line)).join('\n')}\n`;
  if (options.type === 'better-sqlite3')
    return without(/^(PRAGMA|BEGIN|COMMIT)/, run('sqlite3', options.database, '.dump'));
  if (options.type === 'postgres')
    return without(
      /^(--|\\|SET |SELECT pg_catalog.set_config)/,
      run('pg_dump', '--inserts', '--no-owner', '--no-privileges', url),
    );
  const { hostname, port, username, password, pathname } = new URL(url);
  const login = [
    `--host=${hostname}`,
    `--port=${port || 3306}`,
    `--user=${username}`,
    `--password=${password}`,
  ];
  const lines = run(
    'mariadb-dump',
    ...login,
    '--compact',
    '--skip-extended-insert',
    pathname.slice(1),
  );
  return without(/^\/\*/, ['SET FOREIGN_KEY_CHECKS = 0;', ...lines]);
}
