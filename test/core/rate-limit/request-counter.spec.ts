import { RequestCounter } from '../../../src/core/rate-limit/request-counter.js';

it('forgets the longest idle of over 10,000 keys, and never one that keeps coming', async () => {
  const limiter = new RequestCounter('test', 1, undefined);
  await limiter.count('idle');
  for (let n = 0; n < 10_000; n++) {
    await limiter.count(`key ${n}`);
    if (n % 1000 === 0) await limiter.count('busy');
  }
  expect([await limiter.count('idle'), (await limiter.count('busy')) > 0]).toEqual([0, true]);
  limiter.close();
});
