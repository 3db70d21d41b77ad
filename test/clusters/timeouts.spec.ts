import { migratePasskeyTables, sqlStorage } from 'nestjs-passkey/sql';
import { queryOnce } from '../support/databases.js';
import { eventually } from '../support/load.js';
import { openPool } from '../support/sql-storage.js';
import { describeOnCluster, PGBOUNCER } from './clusters.js';

describeOnCluster(PGBOUNCER, (cluster) => {
  it('the SQL storage works in a schema, and cancels a statement that has timed out', async () => {
    const [url] = await cluster.newDatabase('timeouts');
    const options = { type: 'postgres', url };
    const [pool, tables] = [openPool({ options }), { schema: 'passkeys' }];
    await Promise.all([migratePasskeyTables(pool, tables), migratePasskeyTables(pool, tables)]);
    const { nonces } = await sqlStorage(pool, tables)({ databaseTimeoutMs: 1500 });
    const holder = await pool.connect();
    try {
      await holder.query("BEGIN; INSERT INTO passkeys.passkey_nonces VALUES ('held', 1)");
      await expect(nonces.spend('held', 1)).rejects.toThrow('within 1500 ms');
      const waiting = "SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock'";
      await eventually(async () => expect(await queryOnce(options, waiting)).toEqual([]));
      await holder.query('ROLLBACK');
      expect(await nonces.spend('held', 1)).toBe(true);
    } finally {
      holder.release();
      await pool.end();
    }
  });
});
