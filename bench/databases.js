import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { DataSource } from 'typeorm';

const BATCH_ROWS = 2000;
/** Linux counts a process's CPU time in hundredths of a second. */
const MS_PER_TICK = 10;

export const MARIADB = {
  type: 'mysql',
  server: process.env.TEST_MYSQL_URL ?? 'mysql://root@127.0.0.1:3306/',
  programs: ['mariadbd', 'mysqld'],
  analyze: 'ANALYZE TABLE',
  // In a login, each statement that writes is a transaction of its own.
  counters: `SELECT SUM(IF(variable_name LIKE 'COM%', variable_value, 0)) AS commits,
      SUM(IF(variable_name LIKE 'INNODB%', variable_value, 0)) AS log_bytes
    FROM information_schema.global_status
    WHERE variable_name IN ('COM_INSERT', 'COM_UPDATE', 'COM_DELETE', 'INNODB_LSN_CURRENT')`,
  sizeOf: (table) => `SELECT data_length + index_length AS bytes FROM information_schema.tables
    WHERE table_schema = DATABASE() AND table_name = '${table}'`,
};

export const POSTGRESQL = {
  type: 'postgres',
  server: process.env.TEST_POSTGRES_URL ?? 'postgres://postgres@127.0.0.1:5432/postgres',
  programs: ['postgres'],
  analyze: 'ANALYZE',
  // Only a transaction that writes takes an id.
  counters: `SELECT pg_snapshot_xmax(pg_current_snapshot())::text AS commits,
    pg_current_wal_insert_lsn() - '0/0' AS log_bytes`,
  sizeOf: (table) => `SELECT pg_total_relation_size('${table}') AS bytes`,
};

/** An empty database, which `drop` removes. */
export async function createDatabase(engine = MARIADB) {
  const name = `passkey_test_bench_${randomBytes(4).toString('hex')}`;
  const url = new URL(name, engine.server).href;
  const server = await new DataSource({ type: engine.type, url: engine.server }).initialize();
  await server.query(`CREATE DATABASE ${name}`);
  const source = await new DataSource({ type: engine.type, url }).initialize();
  return {
    url,
    query: (sql) => source.query(sql),
    async drop() {
      await source.destroy();
      await server.query(`DROP DATABASE ${name}`).finally(() => server.destroy());
    },
    async fill(table, count, rowOf) {
      for (let first = 1; first <= count; first += BATCH_ROWS) {
        const rows = Array.from({ length: Math.min(BATCH_ROWS, count - first + 1) }, (_, index) =>
          rowOf(first + index),
        );
        await insert(source, table, rows);
      }
      await source.query(`${engine.analyze} ${table}`);
    },
    /** What the whole database server has used since it started. */
    async usage() {
      const [{ commits, log_bytes }] = await source.query(engine.counters);
      return {
        cpuMs: cpuMsOf(engine.programs),
        commits: Number(commits),
        logBytes: Number(log_bytes),
      };
    },
    /** The size of a table with its indexes. */
    async bytesOf(table) {
      await source.query(`${engine.analyze} ${table}`);
      return Number((await source.query(engine.sizeOf(table)))[0].bytes);
    },
  };
}

function insert(source, table, rows) {
  const { driver } = source;
  const values = [];
  const bind = (value) => driver.createParameter('', values.push(value) - 1);
  const columns = Object.keys(rows[0]).map((column) => driver.escape(column));
  const tuples = rows.map((row) => `(${Object.values(row).map(bind)})`);
  return source.query(`INSERT INTO ${table} (${columns}) VALUES ${tuples}`, values);
}

/** The CPU time of these programs, with that of their ended children. It is NaN unless they run here, on Linux. */
function cpuMsOf(programs) {
  if (process.platform !== 'linux') return NaN;
  const ticks = readdirSync('/proc').flatMap((pid) => {
    const [, program, fields] = /^\d+ \((.*)\) (.*)/.exec(statusOf(pid)) ?? [];
    // These are the fields utime, stime, cutime and cstime of proc(5).
    return programs.includes(program) ? fields.split(' ').slice(11, 15).map(Number) : [];
  });
  return ticks.length > 0 ? MS_PER_TICK * ticks.reduce((sum, count) => sum + count) : NaN;
}

function statusOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8');
  } catch {
    // This entry is not a process, or the process has just ended.
    return '';
  }
}
