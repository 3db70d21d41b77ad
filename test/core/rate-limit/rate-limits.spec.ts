import { randomInt } from 'node:crypto';
import { Redis } from 'ioredis';
import { createClient } from 'redis';
import { withApp } from '../../support/app.js';
import { bodyOf, expectRefusal, forge } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { SQLITE } from '../../support/databases.js';
import { describeIf } from '../../support/needs.js';
import { startProxy } from '../../support/proxy.js';
import { User } from '../../support/user.entity.js';

const limited = (rateLimit, work, { trustProxy = true } = {}) =>
  withApp(
    {
      engine: SQLITE,
      users: User,
      options: { rateLimit },
      configure: (nest) => nest.set('trust proxy', trustProxy),
    },
    work,
  );
const from = (address) => ({ 'x-forwarded-for': address });
const newAddress = () => from(`10.${randomInt(256)}.${randomInt(256)}.${randomInt(256)}`);
const ask = async (app, as?) => (await app.post('verify/options', {}, as)).status;

describe('the ceiling per address', () => {
  it('is 300 a minute over all public routes, and says when to come back', () =>
    limited(undefined, async (app) => {
      const person = await app.enrol();
      const assertion = await app.sign(person);
      for (let count = 1; count < 300; count++) expect(await ask(app)).toBe(200);
      for (const path of ['verify/options', 'verify', 'login']) {
        const { headers } = await app.refuses(() => app.post(path, assertion), 429, 'rate_limited');
        expect(headers['retry-after']).toMatch(/^([1-5]?\d|60)$/);
      }
      bodyOf(await app.get('', { token: person.jwt }));
      advanceClock(60_000);
      bodyOf(await app.post('login', assertion));
    }));

  it.each([
    ['192.0.2.1', '192.0.2.2', 200],
    ['192.0.2.1', '::ffff:192.0.2.1', 429],
    ['192.0.2.1:1111', '192.0.2.1:2222', 429],
    ['2001:db8:0:1::1', '[2001:DB8:0:1:ffff::2]:443', 429],
    ['2001:db8:0:1::1', '[2001:db8:0:1::2]', 429],
    ['2001:db8:0:1::1', '2001:db8:0:2::1', 200],
    ['[2001:db8:0:1::1]:443', '[2001:db8:0:2::1]:443', 200],
    ['::ffff:192.0.2.1', '::ffff:192.0.2.2', 200],
    ['192.0.2.1:1111', '192.0.2.2:1111', 200],
    ['not:an:address', 'nor:is:this', 429],
  ])('after %s answers %s with %i', (first, second, status) =>
    limited({ perMinute: 1 }, async (app) => {
      expect([await ask(app, from(first)), await ask(app, from(second))]).toEqual([200, status]);
      expect(app.logs).toEqual([]);
    }),
  );

  it('ignores the word of a proxy that the app does not trust, and warns once', () =>
    limited(
      { perMinute: 1 },
      async (app) => {
        expect([await ask(app, newAddress()), await ask(app, newAddress())]).toEqual([200, 429]);
        expect(app.logs).toEqual([expect.stringContaining('trust proxy')]);
      },
      { trustProxy: false },
    ));
});

describe('the limit on failed attempts', () => {
  const fail = async (app, { passkey }, as?, respell = (id) => id) => {
    const assertion = forge(await app.options(), passkey.credential_id);
    return (await app.post('login', { ...assertion, rawId: respell(assertion.rawId) }, as)).status;
  };

  it('is off by default', () =>
    limited(true, async (app) => {
      const person = await app.enrol();
      for (let count = 0; count < 10; count++) expect(await fail(app, person)).toBe(401);
    }));

  it('stops the sixth for that address and credential alone', () =>
    limited({ failedAttempts: true }, async (app) => {
      const [person, other] = [await app.enrol(), await app.enrol()];
      for (let count = 0; count < 8; count++) await app.login(person);
      const statuses = await Promise.all(Array.from({ length: 8 }, () => fail(app, person)));
      expect(statuses.sort()).toEqual([401, 401, 401, 401, 401, 429, 429, 429]);
      expect(await fail(app, person, {}, (id) => `${id}=`)).toBe(429);
      expectRefusal(await app.post('verify', await app.sign(person)), 429, 'rate_limited');
      await app.login(other);
      bodyOf(await app.post('login', await app.sign(person), newAddress()));
      advanceClock(60_000);
      await app.login(person);
    }));
});

const CLIENTS = {
  ioredis: async (url) => {
    const redis = new Redis(url, { lazyConnect: true }).on('error', () => undefined);
    await redis.connect();
    return { redis, close: () => redis.disconnect() };
  },
  redis: async (url) => {
    const redis = await createClient({ url })
      .on('error', () => undefined)
      .connect();
    return { redis, close: () => redis.destroy() };
  },
};

describeIf(process.env.TEST_REDIS_URL, 'TEST_REDIS_URL', 'limits in Redis', () => {
  describe.each(Object.keys(CLIENTS))('through %s', (name) => {
    let proxy, client;
    beforeEach(async () => {
      proxy = await startProxy(process.env.TEST_REDIS_URL, 6379);
      client = await CLIENTS[name](proxy.url);
    });
    afterEach(async () => {
      client.close();
      await proxy.stop();
    });

    it('are shared between instances', () => {
      const rateLimit = { perMinute: 2, redis: client.redis };
      const as = newAddress();
      return limited(rateLimit, (one) =>
        limited(rateLimit, async (two) => {
          expect([await ask(one, as), await ask(two, as), await ask(one, as)]).toEqual([
            200, 200, 429,
          ]);
          expect([...one.logs, ...two.logs]).toEqual([]);
        }),
      );
    });

    it.each(['stop', 'hang'])('fall back to memory, and login goes on: %s', (fault) =>
      limited({ perMinute: 2, failedAttempts: true, redis: client.redis }, async (app) => {
        const person = await app.signUp();
        await app.register(person, {}, { token: person.jwt, ...newAddress() });
        await proxy[fault]();
        await app.login(person);
        expect(await ask(app)).toBe(429);
        expect(app.logs).toEqual([expect.stringContaining('counted in memory')]);
      }),
    );
  });
});

it('limits /register with a count of its own, which leaves logins alone', () =>
  withApp(
    { engine: SQLITE, users: User, options: { rateLimit: { perMinute: 2 } } },
    async (app) => {
      const [person] = [await app.enrol(), await app.enrol()];
      const third = await app.signUp();
      const credential = await app.create(third);
      await app.refuses(
        () => app.post('register', credential, { token: third.jwt }),
        429,
        'rate_limited',
      );
      await app.login(person);
    },
  ));
