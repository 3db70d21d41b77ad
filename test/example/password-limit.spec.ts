import { randomUUID } from 'node:crypto';
import { bodyOf } from '../support/client.js';
import { freePort } from '../support/example.js';
import { describeIf } from '../support/needs.js';
import { ACCOUNT, enrol, useExamples } from './account.js';

const from = (address) => ({ 'x-forwarded-for': address });

/** Sends wrong passwords all at once, and returns how many of them were checked. */
async function guess(count, send) {
  const answers = await Promise.all(Array.from({ length: count }, (_, index) => send(index)));
  expect(answers.filter(({ status }) => status !== 401 && status !== 429)).toEqual([]);
  return answers.filter(({ status }) => status === 401).length;
}

const wrong = (email = ACCOUNT.email) => ({ email, password: 'a guess' });

describe("the limit of the example's password login", () => {
  const start = useExamples();

  it('checks 10 of many parallel guesses, for a minute, and leaves the passkey login open', async () => {
    const example = await start();
    const person = await enrol(example);
    // Without TRUST_PROXY, a forged header must not give a new count, and neither must another letter case.
    const send = (index) =>
      example.post(
        '/auth/login',
        wrong(index % 2 ? ' ZOE@acme.example' : undefined),
        from(`192.0.2.${index}`),
      );
    expect(await guess(25, send)).toBe(10);
    const refusal = await example.post('/auth/login', ACCOUNT);
    expect(bodyOf(refusal, 429)).not.toHaveProperty('token');
    expect(Number(refusal.headers['retry-after'])).toBeLessThanOrEqual(60);
    bodyOf(await example.get('/me', { token: await example.login(person) }));
  });

  it('counts an IPv6 network as one stranger, who cannot keep the user out', async () => {
    const example = await start({ TRUST_PROXY: 'loopback' });
    await enrol(example);
    const send = (index) => example.post('/auth/login', wrong(), from(`2001:db8::${index + 1}`));
    expect(await guess(12, send)).toBe(10);
    bodyOf(await example.post('/auth/login', ACCOUNT, from('2001:db8:1::1')));
  });

  it('stops an address that has made 100 attempts from trying another email', async () => {
    const example = await start();
    expect(await guess(100, () => example.post('/auth/login', wrong()))).toBe(10);
    bodyOf(await example.post('/auth/login', wrong('other@acme.example')), 429);
  });

  it('does not count a right password', async () => {
    const example = await start();
    await enrol(example);
    for (let login = 0; login < 3; login++) bodyOf(await example.post('/auth/login', ACCOUNT));
    expect(await guess(12, () => example.post('/auth/login', wrong()))).toBe(10);
  });

  it('counts in memory while Redis is down', async () => {
    const example = await start({ REDIS_URL: `redis://127.0.0.1:${await freePort()}` });
    expect(await guess(12, () => example.post('/auth/login', wrong()))).toBe(10);
  });

  describeIf(process.env.TEST_REDIS_URL, 'TEST_REDIS_URL', 'with Redis', () => {
    it('is shared by two instances', async () => {
      const env = { REDIS_URL: process.env.TEST_REDIS_URL };
      const both = [await start(env), await start(env)];
      const body = wrong(`${randomUUID()}@acme.example`);
      expect(await guess(16, (index) => both[index % 2].post('/auth/login', body))).toBe(10);
    });
  });
});
