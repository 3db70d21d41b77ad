import { createHmac } from 'node:crypto';
import { SECRET } from './app.js';
import { newDevice, ORIGIN } from './client.js';
import { queryOnce } from './databases.js';
import { startExample } from './example.js';
import { jwt } from './jwt.js';
import { describeIf } from './needs.js';
import { SERVERS, startServer } from './servers.js';

const JWT_KEY = createHmac('sha256', SECRET).update('example jwt').digest('hex');

let people = 0;

/** Writes users of the example straight into its table, since hashing a password for each would be the load. */
export async function addExampleUsers(query, count) {
  const users = Array.from({ length: count }, () => ({
    id: ++people,
    email: `user${people}@acme.example`,
  }));
  await query(
    `INSERT INTO users VALUES ${users.map(({ id, email }) => `(${id}, 'User', '${email}', 'unusable', FALSE)`)}`,
  );
  return users.map((user) => ({
    ...user,
    jwt: jwt.sign({ sub: String(user.id) }, { secret: JWT_KEY }),
    device: newDevice(),
  }));
}

/** Two processes of the example, started together on one new database and one Redis. */
export function describeCluster(name, body) {
  for (const engine of ['MariaDB', 'PostgreSQL']) {
    const isThere = process.env.TEST_REDIS_URL && SERVERS[engine].program && SERVERS.Redis.program;
    describeIf(
      isThere,
      `TEST_REDIS_URL, and ${engine} and Redis installed`,
      `${name} on ${engine}`,
      () => {
        const started = [];
        const cluster = {
          async startApp(env?) {
            const app = await startExample({
              DATABASE_URL: cluster.database.url,
              REDIS_URL: cluster.redis.url,
              PASSKEY_SECRET: SECRET,
              PASSKEY_ORIGINS: ORIGIN,
              PASSKEY_RATE_LIMIT: '1000000',
              ...env,
            });
            started.push(app);
            return app;
          },
          query: (sql) => queryOnce({ type: SERVERS[engine].type, url: cluster.database.url }, sql),
          signUp: (count) => addExampleUsers(cluster.query, count),
        };
        beforeAll(async () => {
          cluster.database = await startServer(SERVERS[engine]);
          cluster.redis = await startServer(SERVERS.Redis);
          cluster.apps = await Promise.all([cluster.startApp(), cluster.startApp()]);
        }, 180_000);
        afterAll(async () => {
          await Promise.all(started.map((app) => app.stop('SIGKILL')));
          await Promise.all([cluster.database?.remove(), cluster.redis?.remove()]);
        });
        body(cluster);
      },
    );
  }
}
