import { isMissingTableError } from '../../../core/errors/setup-error.js';
import type { TableKind } from '../../../storage/tables/table-definitions.js';
import type { Tables } from '../../../storage/tables/table.js';

/** What `check` needs of a storage, to ask its database about one realm's tables. */
export interface Catalog {
  dialect: Tables['dialect'];
  /** The table's name, after its schema and a dot if it has one. */
  pathOf(kind: TableKind): string;
  query(sql: string, parameters: unknown[]): Promise<Record<string, unknown>[]>;
  howToCreate(kind: TableKind): string;
}

export interface Index {
  columns: string[];
  isUnique: boolean;
}

// Each query gives one row for each column of each index, in order. An index with a condition does not count.
const INDEX_QUERIES = {
  postgres: `SELECT i.indexrelid::text AS index_id, a.attname AS column_name, i.indisunique::int AS is_unique
    FROM pg_index i CROSS JOIN LATERAL unnest(i.indkey) WITH ORDINALITY AS k (attnum, place)
    LEFT JOIN pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = k.attnum
    WHERE i.indrelid = to_regclass($1) AND i.indisvalid AND i.indpred IS NULL AND k.place <= i.indnkeyatts
    ORDER BY k.place`,
  mysql: `SELECT INDEX_NAME AS index_id, COLUMN_NAME AS column_name, 1 - NON_UNIQUE AS is_unique
    FROM information_schema.STATISTICS
    WHERE TABLE_NAME = ? AND TABLE_SCHEMA = COALESCE(?, DATABASE()) ORDER BY SEQ_IN_INDEX`,
  // An integer primary key has no entry among SQLite's indexes.
  sqlite: `SELECT l.name AS index_id, c.name AS column_name, l."unique" AS is_unique, c.seqno AS place
    FROM pragma_index_list(?) l, pragma_index_info(l.name) c WHERE NOT l.partial
    UNION ALL SELECT '', name, 1, pk FROM pragma_table_info(?) WHERE pk ORDER BY place`,
};

export function quote({ dialect }: Catalog, path: string): string {
  const mark = dialect === 'mysql' ? '`' : '"';
  return mark + path.replaceAll('.', `${mark}.${mark}`) + mark;
}

export function hasTable(catalog: Catalog, path: string): Promise<boolean> {
  return catalog.query(`SELECT 1 FROM ${quote(catalog, path)} WHERE 1 = 0`, []).then(
    () => true,
    (error: unknown) => {
      if (isMissingTableError(error)) return false;
      throw error;
    },
  );
}

export async function indexesOf(catalog: Catalog, path: string): Promise<Index[]> {
  const [name, schema = null] = path.split('.').reverse();
  const parameters = {
    postgres: [quote(catalog, path)],
    mysql: [name, schema],
    sqlite: [name, name],
  }[catalog.dialect];
  const indexes = new Map<unknown, Index>();
  for (const row of await catalog.query(INDEX_QUERIES[catalog.dialect], parameters)) {
    const columns = [...(indexes.get(row.index_id)?.columns ?? []), String(row.column_name)];
    indexes.set(row.index_id, { columns, isUnique: Number(row.is_unique) === 1 });
  }
  return [...indexes.values()];
}
