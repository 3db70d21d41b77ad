import { Logger } from '@nestjs/common';
import { setupError } from '../../core/errors/setup-error.js';
import { lacksFoundRows } from './internals/database-drivers.js';
import { isSyntaxError } from './database-errors.js';

export type Query = (sql: string, values?: unknown[]) => Promise<Record<string, unknown>[]>;

const AWKWARD_TEXT = "a\\'b";

/** Both storages run this at start-up. `pool` is mysql2's own. */
export async function checkMysqlSettings(pool: object | undefined, query: Query): Promise<void> {
  await assertPoolFits(pool, query);
  await warnOfStaleGaleraReads(query);
}

/** Refuses a pool whose settings would make the module's statements go wrong. */
async function assertPoolFits(pool: object | undefined, query: Query): Promise<void> {
  if (lacksFoundRows(pool))
    throw setupError(
      'with the flag -FOUND_ROWS, an honest login could be taken for a copied passkey; remove that flag.',
    );
  // An outage is no reason to stop the start-up.
  const isIntact = await query('SELECT ? AS text', [AWKWARD_TEXT]).then(
    (rows) => String(rows[0]?.text) === AWKWARD_TEXT,
    (error: unknown) => !isSyntaxError(error),
  );
  if (!isIntact)
    throw setupError(
      "values do not reach the database as they are; remove the pool's queryFormat, or the SQL mode NO_BACKSLASH_ESCAPES.",
    );
}

/** The bit of `wsrep_sync_wait` that makes a read wait for the writes of the other nodes. */
const WAIT_BEFORE_READS = 1;

/**
 * Warns if the MySQL server is a node of a Galera cluster that may answer with old rows. It does not stop
 * start-up, because that does no harm if all instances use the same node.
 */
async function warnOfStaleGaleraReads(query: Query): Promise<void> {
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
