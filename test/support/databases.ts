import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DataSource } from 'typeorm';
import { describeIf } from './needs.js';

export const SQLITE = { name: 'SQLite', type: 'better-sqlite3' };
export const MYSQL = { name: 'MariaDB', type: 'mysql', variable: 'TEST_MYSQL_URL' };
export const POSTGRES = { name: 'PostgreSQL', type: 'postgres', variable: 'TEST_POSTGRES_URL' };

export function describeOn(engine, name, body) {
  const isThere = !engine.variable || process.env[engine.variable];
  describeIf(isThere, engine.variable, `${name} on ${engine.name}`, () => body(engine));
}

export function describeOnEachDatabase(name, body) {
  for (const engine of [SQLITE, MYSQL, POSTGRES]) describeOn(engine, name, body);
}

/** A `TestApp` uses the SQL storage if `engine.isSql`, and otherwise TypeORM. */
function describeWithSqlStorage(engine, name, body) {
  describeOn({ ...engine, isSql: true }, `${name}, with the SQL storage,`, body);
}

/** All six pairs of database and storage. It is for the storage contract, for races and for stored data. */
export function describeOnAllPairs(name, body) {
  describeOnEachDatabase(name, body);
  for (const engine of [SQLITE, MYSQL, POSTGRES]) describeWithSqlStorage(engine, name, body);
}

/** Three pairs, which cover every database and both storages. */
export function describeOnEachStorage(name, body) {
  if (process.env.TEST_ALL_PAIRS) return describeOnAllPairs(name, body);
  describeOn(SQLITE, name, body);
  describeOn(MYSQL, name, body);
  describeWithSqlStorage(POSTGRES, name, body);
}

/** Runs one statement on a connection of its own. */
export async function queryOnce(options, sql) {
  const source = await new DataSource(options).initialize();
  return source.query(sql).finally(() => source.destroy());
}

/** Makes an empty database. `mysql` is appended to MySQL's CREATE DATABASE. */
export async function createDatabase({ type, variable, isSql }, { mysql = '' } = {}) {
  if (!variable) {
    const folder = mkdtempSync(join(tmpdir(), 'passkey-'));
    const database = join(folder, 'test.sqlite');
    return {
      isSql,
      url: `sqlite:${database}`,
      options: { type, database, enableWAL: true },
      drop: async () => rmSync(folder, { recursive: true }),
    };
  }
  const administer = (sql) => queryOnce({ type, url: process.env[variable] }, sql);
  const name = `passkey_test_${randomBytes(6).toString('hex')}`;
  await administer(`CREATE DATABASE ${name} ${type === 'mysql' ? mysql : ''}`);
  const url = Object.assign(new URL(process.env[variable]), { pathname: name }).href;
  return {
    isSql,
    url,
    options: { type, url },
    drop: () => administer(`DROP DATABASE ${name} ${type === 'postgres' ? 'WITH (FORCE)' : ''}`),
  };
}
