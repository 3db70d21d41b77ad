import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from './example.js';
import { findOnPath } from './needs.js';

const POSTGRES_HOME = '/usr/lib/postgresql';
const FOLDERS = [
  '/usr/sbin',
  ...(existsSync(POSTGRES_HOME) ? readdirSync(POSTGRES_HOME) : []).map((version) =>
    join(POSTGRES_HOME, version, 'bin'),
  ),
];
const find = (name) =>
  findOnPath(name) ?? FOLDERS.map((folder) => join(folder, name)).find(existsSync);

/** Each keeps its default durability. `crash` is the signal that gives it no time to tidy up. */
export const SERVERS = {
  MariaDB: {
    program: find('mariadbd'),
    type: 'mysql',
    init: (data) => [
      find('mariadb-install-db'),
      '--no-defaults',
      `--datadir=${data}`,
      '--auth-root-authentication-method=normal',
    ],
    args: (data, port) => [
      '--no-defaults',
      `--datadir=${data}`,
      `--socket=${data}/socket`,
      `--port=${port}`,
      '--bind-address=127.0.0.1',
    ],
    url: (port) => `mysql://root@127.0.0.1:${port}/test`,
    ready: 'ready for connections',
  },
  PostgreSQL: {
    program: find('postgres'),
    type: 'postgres',
    init: (data) => [
      find('initdb'),
      '--no-sync',
      '--auth=trust',
      '--username=test',
      '--locale=C',
      '--encoding=UTF8',
      data,
    ],
    args: (data, port) => ['-D', data, '-k', data, '-p', port, '-h', '127.0.0.1'],
    url: (port) => `postgres://test@127.0.0.1:${port}/postgres`,
    ready: 'ready to accept connections',
    crash: 'SIGQUIT',
  },
  Redis: {
    program: find('redis-server'),
    args: (data, port) => ['--dir', data, '--port', port, '--bind', '127.0.0.1', '--save', ''],
    url: (port) => `redis://127.0.0.1:${port}`,
    ready: 'Ready to accept connections',
  },
};

/** PgBouncer in transaction mode, in front of the database at this URL. */
export function pgBouncerBefore(databaseUrl?) {
  return {
    program: find('pgbouncer'),
    args(data, port) {
      const { hostname, port: serverPort, username, password, pathname } = new URL(databaseUrl);
      const login = `user=${username}${password && ` password=${password}`}`;
      const lines = [
        '[databases]',
        `pooled = host=${hostname} port=${serverPort || 5432} dbname=${pathname.slice(1)} ${login}`,
        '[pgbouncer]',
        'listen_addr = 127.0.0.1',
        `listen_port = ${port}`,
        'unix_socket_dir =',
        'auth_type = any',
        'pool_mode = transaction',
      ];
      writeFileSync(join(data, 'pgbouncer.ini'), `${lines.join('\n')}\n`);
      return ['pgbouncer.ini'];
    },
    url: (port) => `postgres://anyone@127.0.0.1:${port}/pooled`,
    ready: 'process up',
  };
}

/** A server of the test's own, on loopback, in a folder of its own. */
export async function startServer({ program, init, args, url, ready, crash = 'SIGKILL' }) {
  const [data, port] = [mkdtempSync(join(tmpdir(), 'passkey-server-')), await freePort()];
  // Databases refuse to run as root.
  const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
  if (user.uid) chownSync(data, user.uid, user.gid);
  const options = { ...user, cwd: data, env: { PATH: process.env.PATH, LC_ALL: 'C' } };
  if (init) execFileSync(init(data)[0], init(data).slice(1), { ...options, stdio: 'pipe' });

  let child, exited;
  const server = {
    url: url(port),
    start: () =>
      new Promise((started, failed) => {
        let output = '';
        child = spawn(program, args(data, port), options);
        exited = once(child, 'close');
        exited.then(() => failed(new Error(output)));
        for (const stream of [child.stdout, child.stderr])
          stream.on('data', (chunk) => (output += chunk).includes(ready) && started());
      }),
    async crash() {
      child.kill(crash);
      await exited;
    },
    async remove() {
      await server.crash();
      rmSync(data, { recursive: true, force: true });
    },
  };
  await server.start();
  return server;
}
