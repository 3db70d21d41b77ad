import type { ObjectLiteral, QueryRunner, SelectQueryBuilder } from 'typeorm';

/**
 * Makes a query that can run many times, while its SQL is built only once. Building the SQL is a large part
 * of TypeORM's work, and TypeORM has no public way to reuse it. So each run gets a copy of the builder whose
 * `getQuery` returns the finished text. If TypeORM stopped calling that method, the query would only be
 * slower.
 */
export function prepareSelect<Row extends ObjectLiteral>(
  builder: SelectQueryBuilder<Row>,
): (runner: QueryRunner, parameters: ObjectLiteral) => Promise<Row[]> {
  const sql = builder.getQuery();
  return (runner, parameters) =>
    Object.assign(builder.clone(), { getQuery: () => sql })
      .setQueryRunner(runner)
      .setParameters(parameters)
      .getMany();
}
