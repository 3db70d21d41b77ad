import { SECRET } from '../support/app.js';
import { ORIGIN } from '../support/client.js';
import { addExampleUsers } from '../support/cluster.js';
import { queryOnce } from '../support/databases.js';
import { startExample } from '../support/example.js';
import { expectWhole, startLoad, until } from '../support/load.js';
import { describeOnCluster, GALERA, PGBOUNCER } from './clusters.js';

/** Each failure names the server to kill, and which of the two instances cannot work without it. */
const FAILURES = [
  [
    GALERA,
    [
      ["the first instance's node", [0]],
      ['the third node', []],
    ],
  ],
  [
    PGBOUNCER,
    [
      ['PostgreSQL', [0, 1]],
      ['PgBouncer', [0, 1]],
    ],
  ],
];

for (const [kind, failures] of FAILURES)
  describeOnCluster(kind, (cluster) => {
    describe('two processes of the example, under load,', () => {
      const apps = [];
      let query;
      beforeAll(async () => {
        const urls = await cluster.newDatabase('failures');
        query = (sql) => queryOnce({ type: cluster.type, url: urls[1] }, sql);
        // They start in turn, because a lock on migrations holds on one Galera node only.
        for (const DATABASE_URL of urls)
          apps.push(
            await startExample({
              DATABASE_URL,
              PASSKEY_SECRET: SECRET,
              PASSKEY_ORIGINS: ORIGIN,
              PASSKEY_RATE_LIMIT: '1000000',
            }),
          );
      });
      afterAll(() => Promise.all(apps.map((app) => app.stop('SIGKILL'))));

      it.each(failures)(
        'lose nothing that they acknowledged when %s is killed',
        async (part, stopped) => {
          const loads = [];
          for (const app of apps) loads.push(startLoad(app, await addExampleUsers(query, 3000)));
          const allProgress = (some) => Promise.all(some.map((load) => load.progresses()));
          const unaffected = loads.filter((_, index) => !stopped.includes(index));
          try {
            await allProgress(loads);
            await cluster.parts[part].crash();
            for (const index of stopped) await until(() => loads[index].failures.length > 0);
            await allProgress(unaffected);
            await cluster.parts[part].start();
            await cluster.untilWhole();
            await allProgress(loads);
          } finally {
            await Promise.all(loads.map((load) => load.stop()));
          }
          expect(loads.map(({ failures }) => [...new Set(failures)])).toEqual(
            loads.map((load) => (unaffected.includes(load) ? [] : [500])),
          );
          // Each instance must find what the other has stored.
          await expectWhole(apps[1], loads[0]);
          await expectWhole(apps[0], loads[1]);
        },
      );
    });
  });
