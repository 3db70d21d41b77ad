import {
  DummyDriver,
  Kysely,
  MysqlAdapter,
  MysqlIntrospector,
  MysqlQueryCompiler,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import type { Dialect } from './drivers/driver.js';

/** The tables' names depend on the realm and the prefix, so their types cannot be listed. */
export type QueryBuilder = Kysely<Record<string, Record<string, unknown>>>;

const PARTS = {
  postgres: [PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler],
  mysql: [MysqlAdapter, MysqlIntrospector, MysqlQueryCompiler],
  sqlite: [SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler],
} as const;

/**
 * Makes a Kysely instance that writes statements, but does not send them. Kysely's own drivers hide the
 * connection, which a transaction must pass to the app's code, and must close after a timeout.
 */
export function queryBuilderFor(dialect: Dialect): QueryBuilder {
  const [Adapter, Introspector, Compiler] = PARTS[dialect];
  return new Kysely({
    dialect: {
      createDriver: () => new DummyDriver(),
      createAdapter: () => new Adapter(),
      createIntrospector: (database) => new Introspector(database),
      createQueryCompiler: () => new Compiler(),
    },
  });
}
