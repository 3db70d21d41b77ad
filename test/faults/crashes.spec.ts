import { Redis } from 'ioredis';
import { withApp } from '../support/app.js';
import { describeCluster } from '../support/cluster.js';
import { createDatabase, describeOn, MYSQL, POSTGRES } from '../support/databases.js';
import { expectWhole, startLoad, until } from '../support/load.js';
import { startProxy } from '../support/proxy.js';
import { User } from '../support/user.entity.js';

describeCluster('under load', (cluster) => {
  async function during(app, fault) {
    const load = startLoad(app, await cluster.signUp(1000));
    try {
      await load.progresses();
      await fault(load);
    } finally {
      await load.stop();
    }
    return load;
  }

  it('a killed app loses nothing that it acknowledged, and leaves nothing half done', async () => {
    const [doomed, survivor] = cluster.apps;
    const load = await during(doomed, async ({ failures }) => {
      await doomed.stop('SIGKILL');
      await until(() => failures.length > 0);
    });
    expect(new Set(load.failures)).toEqual(new Set(['no answer']));
    await expectWhole(survivor, load);
  }, 120_000);

  it('a crashed database gives 500s, loses nothing, and service resumes by itself', async () => {
    const app = cluster.apps[1];
    const load = await during(app, async ({ failures, progresses }) => {
      await cluster.database.crash();
      await until(() => failures.length >= 16);
      await cluster.database.start();
      await progresses();
    });
    expect(new Set(load.failures)).toEqual(new Set([500]));
    await expectWhole(app, load);
    expect(app.output).not.toMatch(/pk[tp]_[\w-]{20}/);
  }, 120_000);

  it('a crashed Redis fails no request, and is used again once it is back', async () => {
    const load = await during(cluster.apps[1], async ({ progresses }) => {
      await cluster.redis.crash();
      await progresses();
      await cluster.redis.start();
    });
    expect(load.failures).toEqual([]);
    const redis = new Redis(cluster.redis.url);
    await until(async () => {
      await redis.flushall();
      await cluster.apps[1].options();
      return (await redis.keys('passkey:*')).length > 0;
    }).finally(() => redis.disconnect());
  }, 120_000);
});

for (const [engine, port] of [
  [MYSQL, 3306],
  [POSTGRES, 5432],
]) {
  describeOn(engine, 'a database that stops answering', () => {
    it('gives a 500 after databaseTimeoutMs', async () => {
      const real = await createDatabase(engine);
      const proxy = await startProxy(real.url, port);
      const config = {
        database: { options: { type: engine.type, url: proxy.url } },
        users: User,
        orm: { synchronize: true },
        options: { databaseTimeoutMs: 2000 },
      };
      await withApp(config, async (app) => {
        const token = await app.login(await app.enrol());
        proxy.hang();
        const response = await app.get('/me', { token }).finally(() => proxy.stop());
        expect([response.status, app.logs[0]]).toEqual([
          500,
          expect.stringContaining('did not answer within 2000 ms'),
        ]);
      }).finally(() => real.drop());
    });
  });
}
