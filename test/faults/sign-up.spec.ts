import { setTimeout as sleep } from 'node:timers/promises';
import { DataSource } from 'typeorm';
import { SECRET } from '../support/app.js';
import { bodyOf, newDevice, ORIGIN } from '../support/client.js';
import { createDatabase, describeOn, MYSQL, POSTGRES } from '../support/databases.js';
import { startExample } from '../support/example.js';

/**
 * `lock` keeps new passkeys out until its transaction ends. `stuck` gives a row once a sign-up has inserted
 * its user, and so has got as far as that lock.
 */
const STATEMENTS = {
  mysql: {
    lock: 'SELECT id FROM passkey_credentials FOR UPDATE',
    async stuck(runner) {
      await runner.query('SET TRANSACTION ISOLATION LEVEL READ UNCOMMITTED');
      return runner.query('SELECT id FROM users');
    },
  },
  postgres: {
    lock: 'LOCK TABLE passkey_credentials IN EXCLUSIVE MODE',
    stuck: (runner) =>
      runner.query(`SELECT FROM pg_locks waiting JOIN pg_locks held USING (pid, database)
        WHERE database = (SELECT oid FROM pg_database WHERE datname = current_database()) AND NOT waiting.granted
        AND held.relation = 'users'::regclass AND held.mode = 'RowExclusiveLock'`),
  },
};

for (const engine of [MYSQL, POSTGRES]) {
  describeOn(
    engine,
    'an app that is killed between creating a user and storing their passkey',
    () => {
      const cleanUps = [];
      afterAll(async () => {
        for (const cleanUp of cleanUps) await cleanUp();
      });

      it('leaves no user, and the same link still works', async () => {
        const database = await createDatabase(engine);
        cleanUps.unshift(database.drop);
        const start = async () => {
          const app = await startExample({
            DATABASE_URL: database.url,
            PASSKEY_SECRET: SECRET,
            PASSKEY_ORIGINS: ORIGIN,
          });
          cleanUps.unshift(() => app.stop('SIGKILL'));
          return app;
        };
        const doomed = await start();
        const source = await new DataSource(database.options).initialize();
        cleanUps.unshift(() => source.destroy());
        const [locker, watcher] = [source.createQueryRunner(), source.createQueryRunner()];
        const { lock, stuck } = STATEMENTS[engine.type];

        bodyOf(await doomed.post('signup', { email: 'new@acme.example' }), 202);
        const as = { token: (await doomed.printed(/#token=([\w-]+)/))[1] };
        const credential = await doomed.create({ device: newDevice() }, {}, as);
        await locker.startTransaction();
        await locker.query(lock);
        const answer = doomed.post('register', credential, as).catch(() => 'no answer');
        while ((await stuck(watcher)).length === 0) await sleep(20);
        await doomed.stop('SIGKILL');
        await locker.commitTransaction();
        expect(await answer).toBe('no answer');

        const survivor = await start();
        expect(await source.query('SELECT id FROM users')).toEqual([]);
        const person = { device: newDevice() };
        await survivor.register(person, {}, as);
        bodyOf(await survivor.get('/me', { token: await survivor.login(person) }));
      }, 120_000);
    },
  );
}
