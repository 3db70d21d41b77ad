import { Logger } from '@nestjs/common';

/** The bit of `wsrep_sync_wait` that makes a read wait for the writes of the other nodes. */
const WAIT_BEFORE_READS = 1;

/**
 * Warns if the MySQL server is a node of a Galera cluster that may answer with old rows. It does not stop
 * start-up, because that does no harm if all instances use the same node.
 */
export async function warnOfStaleGaleraReads(
  query: (sql: string) => Promise<Record<string, unknown>[]>,
): Promise<void> {
  // A proxy in front of the database may refuse this statement.
  const rows = await query(
    "SHOW VARIABLES WHERE variable_name IN ('wsrep_on', 'wsrep_sync_wait')",
  ).catch(() => []);
  const valueOf = (name: string) => rows.find((row) => row.Variable_name === name)?.Value;
  if (valueOf('wsrep_on') !== 'ON' || Number(valueOf('wsrep_sync_wait')) & WAIT_BEFORE_READS)
    return;
  new Logger('Passkey').warn(
    'This Galera node does not wait for the other nodes before a read, so a session that was ended there may still pass here. Set wsrep_sync_wait = 1 on every node.',
  );
}
