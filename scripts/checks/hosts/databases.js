// The databases of the apps that `npm run check:hosts` starts.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { createConnection } from 'mysql2/promise';
import pg from 'pg';

export const MYSQL = 'TEST_MYSQL_URL';
export const POSTGRES = 'TEST_POSTGRES_URL';

const isPostgres = (url) => url.startsWith('postgres');

/** Runs `work` with a function that sends a statement and returns its rows. */
async function withConnection(url, work) {
  const connection = isPostgres(url) ? new pg.Client(url) : await createConnection(url);
  if (isPostgres(url)) await connection.connect();
  try {
    return await work(async (sql) => {
      const result = await connection.query(sql);
      return result.rows ?? result[0];
    });
  } finally {
    await connection.end();
  }
}

export const query = (url, sql) => withConnection(url, (send) => send(sql));

/** Runs `work` with the URL of a new database, on the server that this environment variable names. */
export async function withDatabase(variable, work) {
  const serverUrl = process.env[variable];
  assert(serverUrl, `Set ${variable}: this app needs that database.`);
  const name = `passkey_test_${randomBytes(6).toString('hex')}`;
  await query(serverUrl, `CREATE DATABASE ${name}`);
  try {
    return await work(new URL(name, serverUrl).href);
  } finally {
    await query(serverUrl, `DROP DATABASE ${name} ${isPostgres(serverUrl) ? 'WITH (FORCE)' : ''}`);
  }
}

/** The definition and the rows of each of the module's tables, by its name. */
export function readPasskeyTables(url) {
  return withConnection(url, async (send) => {
    const tables = await send(
      `SELECT table_schema AS place, table_name AS name FROM information_schema.tables
      WHERE table_name LIKE 'passkey%' ${isPostgres(url) ? '' : 'AND table_schema = DATABASE()'}`,
    );
    const found = {};
    for (const { place, name } of tables) {
      const table = `${place}.${name}`;
      found[name] = {
        definition: await send(
          isPostgres(url) ? postgresDefinition(table) : `SHOW CREATE TABLE ${table}`,
        ),
        rows: await send(`SELECT * FROM ${table} ORDER BY id`),
      };
    }
    return found;
  });
}

const postgresDefinition = (table) => `
  SELECT concat_ws(' ', column_name, data_type, character_maximum_length, is_nullable, column_default)
    FROM information_schema.columns WHERE table_schema || '.' || table_name = '${table}'
  UNION ALL SELECT pg_get_indexdef(indexrelid) FROM pg_index WHERE indrelid = '${table}'::regclass
  UNION ALL SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = '${table}'::regclass
  ORDER BY 1`;
