import type { Id, Table } from '../table.js';

const SCAN_BATCH_SIZE = 500;

/** Returns every row, with its hidden fields too. It loads them in batches. */
export async function* scan<Row extends { id: Id }>(table: Table<Row>): AsyncGenerator<Row> {
  let lastId: Id | undefined;
  do {
    const batch = await table.select({
      where: lastId === undefined ? [] : [['id', '>', lastId]],
      fields: 'all',
      orderBy: 'id',
      limit: SCAN_BATCH_SIZE,
    });
    yield* batch;
    lastId = batch.at(-1)?.id;
  } while (lastId !== undefined);
}

/** Returns the number of expired rows that it found. It takes two statements, as not every DELETE has a LIMIT. */
export async function deleteExpired<Row extends { id: string; expiresAt: number }>(
  table: Table<Row>,
  before: number,
  limit: number,
): Promise<number> {
  const rows = await table.select({ where: [['expiresAt', '<', before]], fields: ['id'], limit });
  await table.delete(rows.map(({ id }) => id));
  return rows.length;
}
