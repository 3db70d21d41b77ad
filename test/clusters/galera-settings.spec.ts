import { DataSource } from 'typeorm';
import { withApp } from '../support/app.js';
import { bodyOf, expectRefusal } from '../support/client.js';
import { queryOnce } from '../support/databases.js';
import { until } from '../support/load.js';
import { User } from '../support/user.entity.js';
import { describeOnCluster, GALERA } from './clusters.js';

// These tests show why docs/integrations/database-clusters.md asks for what it does on Galera.

const optionsFor = (url) => ({ type: 'mysql', url });

/** Runs `work` with one connection to a node. Its locks end with it. */
async function withConnection(url, work) {
  const source = await new DataSource({ ...optionsFor(url), poolSize: 1 }).initialize();
  return work((sql) => source.query(sql)).finally(() => source.destroy());
}

describeOnCluster(GALERA, (cluster) => {
  /** Ends a session on the first node while the second is behind, and gives the second's answer to it. */
  async function answerOfLaggingNode(syncWait) {
    const [first, second] = await cluster.newDatabase(`lagging_${syncWait}`);
    const start = (url, isEmpty, work) =>
      withApp({ database: { isEmpty, options: optionsFor(url) }, users: User }, work);
    return start(first, true, async (one) => {
      const token = await one.login(await one.enrol());
      await queryOnce(optionsFor(second), `SET GLOBAL wsrep_sync_wait = ${syncWait}`);
      return start(second, false, async (two) => {
        await until(async () => (await two.get('/me', { token })).status === 200);
        let answer;
        const request = await withConnection(second, async (query) => {
          // While this lock is held, the node applies nothing that the others commit.
          await query('FLUSH TABLES WITH READ LOCK');
          bodyOf(await one.post('logout', {}, { token }), 204);
          const sent = two.get('/me', { token }).then((response) => (answer = response));
          const isWaiting = async () =>
            (await query('SHOW PROCESSLIST')).some(({ Info }) => Info?.startsWith('SELECT'));
          await query('SET SESSION wsrep_sync_wait = 0');
          // Without the setting nothing waits, so the node must stay behind until it has answered.
          await until(async () => answer !== undefined || (syncWait > 0 && (await isWaiting())));
          // A bare promise would be awaited here, while the lock still holds the answer back.
          return { sent };
        });
        return request.sent;
      });
    });
  }

  it('a node that is behind refuses an ended session, with wsrep_sync_wait = 1', async () =>
    expectRefusal(await answerOfLaggingNode(1), 401, 'unauthenticated'));

  it('a node that is behind lets an ended session in, without that setting', async () =>
    expect((await answerOfLaggingNode(0)).status).toBe(200));

  it.each(['TypeORM', 'SQL'])(
    'the %s storage warns of a node that does not wait before reads',
    async (storage) => {
      const [url] = await cluster.newDatabase(`stale_${storage.toLowerCase()}`);
      await queryOnce(optionsFor(url), 'SET GLOBAL wsrep_sync_wait = 6');
      const database = { isSql: storage === 'SQL', isEmpty: true, options: optionsFor(url) };
      expect(await withApp({ database, users: User }, ({ logs }) => logs)).toEqual([
        expect.stringContaining('Set wsrep_sync_wait = 1'),
      ]);
    },
  );

  it('a named lock, such as that on migrations, holds on its own node only', async () => {
    const [first, second] = await cluster.newDatabase('locks');
    const lock = "SELECT GET_LOCK('migrations', 0) AS won";
    const winsOn = async (url) => Number((await queryOnce(optionsFor(url), lock))[0].won) === 1;
    await withConnection(first, async (query) => {
      await query(lock);
      expect([await winsOn(first), await winsOn(second)]).toEqual([false, true]);
    });
  });
});
