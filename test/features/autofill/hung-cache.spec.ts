import { randomUUID } from 'node:crypto';
import { CacheModule } from '@nestjs/cache-manager';
import { Redis } from 'ioredis';
import { Keyv } from 'keyv';
import { withApp } from '../../support/app.js';
import { bodyOf } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { SQLITE } from '../../support/databases.js';
import { optionalModules } from '../../support/everything.js';
import { describeIf } from '../../support/needs.js';
import { startProxy } from '../../support/proxy.js';
import { User } from '../../support/user.entity.js';

describeIf(
  process.env.TEST_REDIS_URL,
  'TEST_REDIS_URL',
  'autofill with a Redis cache that hangs',
  () => {
    let proxy, redis;
    beforeEach(async () => {
      proxy = await startProxy(process.env.TEST_REDIS_URL, 6379);
      redis = new Redis(proxy.url).on('error', () => undefined);
    });
    afterEach(async () => {
      redis.disconnect();
      await proxy.stop();
    });

    it('reads and writes without it, and shows nothing old once it is back', () => {
      const store = {
        get: (key) => redis.get(key),
        set: (key, value, ttlMs) => redis.set(key, value, 'PX', ttlMs),
        delete: (key) => redis.del(key),
        clear: () => undefined,
      };
      const cache = CacheModule.register({
        stores: [new Keyv({ store, namespace: randomUUID() })],
      });
      const config = {
        engine: SQLITE,
        users: User,
        orm: { autoLoadEntities: true },
        module: { imports: [cache, ...optionalModules()] },
      };
      return withApp(config, async (app) => {
        const as = { token: await app.login(await app.enrol()) };
        const save = async (phone) =>
          bodyOf(await app.send('PUT', '/api/autofill/profile', { phone }, as));
        const shown = async () => bodyOf(await app.get('/api/autofill/suggestions', as)).phone;
        await save('1');
        await shown();
        expect(await app.countStatements(shown)).toBe(1);

        proxy.hang();
        expect(await shown()).toBe('1');
        await save('2');
        expect(await shown()).toBe('2');
        expect(app.logs).toEqual([expect.stringContaining('cache does not answer')]);

        proxy.resume();
        advanceClock(6000);
        expect(await shown()).toBe('2');
        expect(await app.countStatements(shown)).toBe(1);
      });
    }, 20_000);
  },
);
