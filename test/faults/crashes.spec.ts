import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { withApp } from '../support/app.js';
import { bodyOf, expectRefusal, newDevice } from '../support/client.js';
import { describeCluster } from '../support/cluster.js';
import { createDatabase, describeOn, MYSQL, POSTGRES } from '../support/databases.js';
import { startProxy } from '../support/proxy.js';
import { User } from '../support/user.entity.js';

async function until(isMet) {
  while (!(await isMet())) await sleep(50);
}

/** Eight clients register and sign in, user after user, noting what was acknowledged. */
function startLoad(app, waiting) {
  const load = { people: [], logins: 0, failures: [], isOver: false };
  const post = async (...request) => {
    const { status, body } = await app.post(...request).catch(() => ({ status: 'no answer' }));
    if (status === 200) return body;
    throw status;
  };
  async function visit(person) {
    const as = { token: person.jwt };
    await post('register', person.device.create(await post('register/options', {}, as)), as);
    person.isRegistered = true;
    for (let round = 0; round < 3; round++) {
      const assertion = person.device.get(await post('verify/options', {}));
      person.login = { assertion, ...(await post('login', assertion)) };
      load.logins += 1;
    }
  }
  const clients = Array.from({ length: 8 }, async () => {
    while (!load.isOver && waiting.length > 0) {
      load.people.push(waiting.pop());
      await visit(load.people.at(-1)).catch((status) => (load.failures.push(status), sleep(500)));
    }
  });
  load.progresses = () =>
    until(
      (
        (goal) => () =>
          load.logins >= goal
      )(load.logins + 25),
    );
  load.stop = () => ((load.isOver = true), Promise.all(clients));
  return load;
}

async function expectWhole(app, { people }) {
  for (const person of people) {
    if (person.login) {
      expect(bodyOf(await app.get('/me', { token: person.login.token })).id).toBe(person.id);
      expectRefusal(await app.post('login', person.login.assertion), 401, 'challenge_used');
    }
    // A registration that got no answer is either whole, or can be made again.
    if (!person.isRegistered && bodyOf(await app.get('', { token: person.jwt })).length === 0) {
      person.device = newDevice();
      await app.register(person);
    }
    expect(bodyOf(await app.post('login', await app.sign(person))).user.id).toBe(person.id);
  }
}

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
