import { createHash, randomUUID } from 'node:crypto';
import { Redis } from 'ioredis';
import { withAccountApp } from '../../support/accounts.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { SQLITE } from '../../support/databases.js';
import { describeIf } from '../../support/needs.js';
import { User } from '../../support/user.entity.js';

const limited = (rateLimit, work, options?) =>
  withAccountApp(
    {
      engine: SQLITE,
      users: User,
      options: { rateLimit, ...options },
      configure: (nest) => nest.set('trust proxy', true),
    },
    work,
  );
const from = (address) => ({
  'x-forwarded-for': typeof address === 'number' ? `192.0.2.${address}` : address,
});
const byEmail = ({ body }) => body?.email;

/** Asks for options with each body in turn, and gives the statuses. */
async function statusesOf(app, requests) {
  const statuses = [];
  for (const [body, address] of requests)
    statuses.push((await app.post('verify/options', body, from(address))).status);
  return statuses;
}

describe("the app's own rate-limit key", () => {
  it('is counted over all addresses, in any letter case, spacing and encoding of accents', () =>
    limited({ key: async (request) => byEmail(request), perMinutePerKey: 2 }, async (app) => {
      const emails = ['zoë@acme.example', ' ZOË@Acme.example ', 'zoe\u0308@acme.example', 'other'];
      const requests = emails.map((email, index) => [{ email }, index]);
      expect(await statusesOf(app, requests)).toEqual([200, 200, 429, 200]);
      advanceClock(60_000);
      expect(await statusesOf(app, [requests[0]])).toEqual([200]);
    }));

  it('allows 10 a minute over the three sign-in routes, and says when to come back', () =>
    limited({ key: ({ headers }) => headers['x-tenant'] }, async (app) => {
      const assertion = await app.sign(await app.enrol());
      const as = { 'x-tenant': 'acme' };
      for (let count = 0; count < 10; count++) bodyOf(await app.post('verify/options', {}, as));
      for (const path of ['verify/options', 'verify', 'login']) {
        const refusal = await app.refuses(() => app.post(path, assertion, as), 429, 'rate_limited');
        expect(refusal.headers['retry-after']).toMatch(/^\d+$/);
      }
    }));

  it('does not lift the limit by address, and is not used up by a client over that limit', () =>
    limited({ perMinute: 2, key: byEmail, perMinutePerKey: 1 }, async (app) => {
      const requests = ['a', 'b', 'c'].map((email) => [{ email }, 1]);
      expect(await statusesOf(app, [...requests, [{ email: 'c' }, 2]])).toEqual([
        200, 200, 429, 200,
      ]);
    }));

  it('leaves a user whose key a stranger used up a login without an email, and recovery', () =>
    limited({ key: byEmail, perMinutePerKey: 1 }, async (app) => {
      const person = await app.enrol();
      const [code] = await app.newCodes(person);
      const body = { email: person.email };
      expect(
        await statusesOf(app, [
          [body, 1],
          [body, 2],
        ]),
      ).toEqual([200, 429]);
      expect(await app.statusOf(await app.login(person))).toBe(200);
      expect(await app.tokenForCode(person, code)).toEqual(expect.any(String));
      expect(await app.recoveryToken(person)).toEqual(expect.any(String));
    }));

  it('lets no stranger lock a user out if the address is a part of it', () =>
    limited(
      { key: (request, address) => [byEmail(request), address], perMinutePerKey: 1 },
      async (app) => {
        const addresses = ['2001:db8:0:1::1', '2001:db8:0:1::2', 2];
        const requests = addresses.map((address) => [{ email: 'a' }, address]);
        expect(await statusesOf(app, requests)).toEqual([200, 429, 200]);
        expect(
          await statusesOf(app, [
            [{}, 2],
            [{ email: ' ' }, 2],
          ]),
        ).toEqual([200, 200]);
      },
    ));

  it('can count only passwords, so that a stranger blocks no passkey', () => {
    const key = ({ body }) => (body.password === undefined ? undefined : body.email);
    const passwordFallback = { verify: () => false, login() {}, refusalMs: 1 };
    const guessTwice = async (app) => {
      const person = await app.enrol();
      const guess = (address) =>
        app.post('login', { email: person.email, password: 'a guess' }, from(address));
      expectRefusal(await guess(1), 401, 'unauthenticated');
      expectRefusal(await guess(2), 429, 'rate_limited');
      bodyOf(await app.post('login', await app.sign(person, undefined, { email: person.email })));
    };
    return limited({ key, perMinutePerKey: 1 }, guessTwice, { passwordFallback });
  });

  it('may be long or a number, and keeps the parts of a list apart', () =>
    limited({ key: ({ body }) => body.key, perMinutePerKey: 1 }, async (app) => {
      const long = 'k'.repeat(90_000);
      const keys = [`${long}a`, `${long}b`, 0, ['a', 'b'], 'a,b', 'ab', `${long}A`, '0'];
      const requests = keys.map((key) => [{ key }, 1]);
      expect(await statusesOf(app, requests)).toEqual([200, 200, 200, 200, 200, 200, 429, 429]);
      expect(app.logs).toEqual([]);
    }));

  it('counts nothing if one part of its list is missing', () =>
    limited({ key: (request) => ['acme', byEmail(request)], perMinutePerKey: 1 }, async (app) => {
      expect(await statusesOf(app, Array(2).fill([{}, 1]))).toEqual([200, 200]);
      expect(app.logs).toEqual([]);
    }));

  it.each([
    ['throws', ({ body }) => JSON.parse(body.key), 'ann@acme.example'],
    ['rejects', async ({ body }) => body.key.toLowerCase(), 7],
    ['returns an object', ({ body }) => body.key, { toString: 'ann@acme.example' }],
    ['returns a nested list', ({ body }) => body.key, [['ann@acme.example']]],
  ])('is the address if the function %s, with one warning', (_, key, value) =>
    limited({ key, perMinutePerKey: 1 }, async (app) => {
      const requests = [1, 1, 2].map((address) => [{ key: value }, address]);
      expect(await statusesOf(app, requests)).toEqual([200, 429, 200]);
      expect(app.logs).toEqual([expect.stringContaining('rateLimit.key threw')]);
      expect(app.logs[0]).not.toContain('ann@');
    }),
  );
});

describeIf(process.env.TEST_REDIS_URL, 'TEST_REDIS_URL', 'keys in Redis', () => {
  it('are shared between instances, and show neither an email nor its plain hash', async () => {
    const keyPrefix = `${randomUUID()}:`;
    const redis = new Redis(process.env.TEST_REDIS_URL, { keyPrefix, lazyConnect: true });
    await redis.connect();
    const rateLimit = { key: byEmail, perMinutePerKey: 1, redis };
    const options = { passwordFallback: { verify: () => false, login() {}, refusalMs: 1 } };
    const body = { email: 'ann@acme.example', password: 'a guess' };
    const compare = async (one, two) => {
      expectRefusal(await one.post('login', body, from(1)), 401, 'unauthenticated');
      expectRefusal(await two.post('login', body, from(2)), 429, 'rate_limited');
    };
    try {
      await limited(
        rateLimit,
        (one) => limited(rateLimit, (two) => compare(one, two), options),
        options,
      );
      const keys = (await redis.keys(`${keyPrefix}*`)).join(' ');
      expect(keys).toMatch(/passkey:key:[\da-f]{64}\b/);
      expect(keys).toMatch(/passkey:passwords:[\da-f]{64}\b/);
      expect(keys).not.toContain('acme');
      for (const text of [body.email, JSON.stringify([body.email])])
        expect(keys).not.toContain(createHash('sha256').update(text).digest('hex'));
    } finally {
      redis.disconnect();
    }
  });
});
