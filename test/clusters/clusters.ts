import { existsSync } from 'node:fs';
import { queryOnce } from '../support/databases.js';
import { freePort } from '../support/example.js';
import { until } from '../support/load.js';
import { pgBouncerBefore, SERVERS, startServer } from '../support/servers.js';

const GALERA_LIBRARY = process.env.GALERA_LIBRARY ?? '/usr/lib/galera/libgalera_smm.so';

/** One node of a Galera cluster. Only `wsrep_sync_wait` is there for the module's sake. */
function galeraNode(own, all) {
  const { MariaDB } = SERVERS;
  let hasRun = false;
  return {
    ...MariaDB,
    args(data, port) {
      const foundsTheCluster = own === all[0] && !hasRun;
      hasRun = true;
      return [
        ...MariaDB.args(data, port),
        '--binlog-format=ROW',
        '--innodb-autoinc-lock-mode=2',
        '--wsrep-on',
        `--wsrep-provider=${GALERA_LIBRARY}`,
        `--wsrep-cluster-address=gcomm://${all.map(({ group }) => `127.0.0.1:${group}`)}`,
        `--wsrep-node-address=127.0.0.1:${own.group}`,
        `--wsrep-sst-receive-address=127.0.0.1:${own.copy}`,
        `--wsrep-provider-options=gmcast.listen_addr=tcp://127.0.0.1:${own.group};ist.recv_addr=127.0.0.1:${own.catchUp}`,
        '--wsrep-sync-wait=1',
        ...(foundsTheCluster ? ['--wsrep-new-cluster'] : []),
      ];
    },
    ready: 'Synchronized with group, ready for connections',
  };
}

/**
 * Each kind of cluster fills `servers`, and gives:
 *
 * - `newDatabase`, which returns the URLs at which two instances of an app reach one new database.
 * - `parts`, the servers that a test may kill, by name.
 * - `untilWhole`, which waits until a restarted server has caught up.
 */
export const GALERA = {
  name: 'a Galera cluster of three nodes',
  type: 'mysql',
  async start(servers) {
    if (!existsSync(GALERA_LIBRARY)) throw new Error('Install galera-4, or set GALERA_LIBRARY.');
    const ports = [];
    while (ports.length < 3)
      ports.push({ group: await freePort(), catchUp: await freePort(), copy: await freePort() });
    for (const own of ports) servers.push(await startServer(galeraNode(own, ports)));
    const query = (node, sql) => queryOnce({ type: 'mysql', url: node.url }, sql);
    const isWhole = async (node) => {
      const status = `SHOW STATUS WHERE variable_name IN ('wsrep_cluster_size', 'wsrep_local_state_comment')`;
      const rows = await query(node, status).catch(() => []);
      return String(rows.map(({ Value }) => Value).sort()) === '3,Synced';
    };
    const untilWhole = async () => {
      for (const node of servers) await until(() => isWhole(node));
    };
    await untilWhole();
    return {
      untilWhole,
      parts: { "the first instance's node": servers[0], 'the third node': servers[2] },
      async newDatabase(name) {
        await query(servers[0], `CREATE DATABASE ${name}`);
        await until(async () => (await query(servers[1], `SHOW DATABASES LIKE '${name}'`)).length);
        return servers.slice(0, 2).map(({ url }) => new URL(name, url).href);
      },
    };
  },
};

export const PGBOUNCER = {
  name: 'PostgreSQL behind PgBouncer in transaction mode',
  type: 'postgres',
  async start(servers) {
    if (!pgBouncerBefore().program) throw new Error('Install pgbouncer.');
    const postgres = await startServer(SERVERS.PostgreSQL);
    servers.push(postgres);
    const parts = { PostgreSQL: postgres };
    return {
      untilWhole: () => undefined,
      parts,
      async newDatabase(name) {
        await queryOnce({ type: 'postgres', url: postgres.url }, `CREATE DATABASE ${name}`);
        parts.PgBouncer = await startServer(pgBouncerBefore(new URL(name, postgres.url).href));
        servers.push(parts.PgBouncer);
        return [parts.PgBouncer.url, parts.PgBouncer.url];
      },
    };
  },
};

/** Starts the cluster for one suite. */
export function describeOnCluster({ name, type, start }, body) {
  describe(`on ${name}`, () => {
    const [cluster, servers] = [{ type }, []];
    beforeAll(async () => void Object.assign(cluster, await start(servers)));
    body(cluster);
    afterAll(() => Promise.all(servers.map((server) => server.remove())));
  });
}
