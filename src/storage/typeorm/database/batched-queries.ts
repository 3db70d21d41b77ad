import { Inject, Injectable } from '@nestjs/common';
import type { EntityTarget, FindOptionsRelations, ObjectLiteral } from 'typeorm';
import { SETTINGS, type Settings } from '../../../options/settings.js';
import { prepareSelect } from '../internals/prepared-select.js';
import { batched } from './batch.js';
import { Database } from './database.js';
import { isForeignKeyViolation } from './dialect.js';
import { falseIfDuplicate } from './setup-errors.js';
import type { RowUpdate } from './statement-builder.js';

/** The statements of a login and of the guard, which parallel requests share. */
@Injectable()
export class BatchedQueries {
  constructor(
    private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** A caller inside a transaction runs alone, or its rollback would undo the others' writes too. */
  private readonly canShare = () =>
    this.settings.shareStatements && !this.database.joinsCallersTransaction;

  /**
   * Finds a row by a unique property, on a hot path: the SQL is written once, and parallel callers
   * share a statement. It starts after each of them has asked, so none gets a stale row.
   */
  finder<Row extends ObjectLiteral, Key extends keyof Row & string>(
    entity: EntityTarget<Row>,
    key: Key,
    { relations, hidden = [] }: { relations: () => FindOptionsRelations<Row>; hidden?: string[] },
  ): (value: Row[Key]) => Promise<Row | undefined> {
    const prepare = () =>
      prepareSelect(
        this.database.dataSource
          .createQueryBuilder(entity, 'found')
          .setFindOptions({ relations: relations(), relationLoadStrategy: 'join' })
          .addSelect(hidden.map((property) => `found.${property}`))
          .where(`found.${key} IN (:...values)`)
          .cache(false),
      );
    // Prepared at the first call, since the DataSource may not be initialized before that.
    let select: ReturnType<typeof prepare> | undefined;
    const find = (values: Row[Key][]) =>
      this.database.run((runner) => (select ??= prepare())(runner, { values }));

    return batched(async (values: Row[Key][]) => {
      const rows = await find(values);
      // Callers change their row, so a second one for the same value gets a copy of its own.
      return values.map(async (value, index) =>
        (values.indexOf(value) === index ? rows : await find([value])).find(
          (row) => row[key] === value,
        ),
      );
    }, this.canShare);
  }

  /**
   * An `insert` of whole rows, in which parallel callers share one statement and one commit. If a
   * row is refused the statement has stored nothing, and each is then tried alone.
   */
  inserter<Row extends ObjectLiteral>(
    entity: EntityTarget<Row>,
  ): (row: Pick<Row, keyof Row>) => Promise<boolean> {
    const insert = (rows: Row[]) =>
      this.database
        .run(
          (runner) => runner.query(...this.database.statements.insert(entity, rows)),
          'autocommit write',
        )
        .then(() => true);
    const alone = (row: Row) => insert([row]).catch(falseIfDuplicate);
    return batched(async (rows: Row[]) => {
      if (rows.length === 1) return rows.map(alone);
      const isStored = await insert(rows).catch(
        (error: unknown) => !isForeignKeyViolation(error) && falseIfDuplicate(error),
      );
      return rows.map((row) => (isStored ? Promise.resolve(true) : alone(row)));
    }, this.canShare);
  }

  /**
   * A conditional update, which says whether it matched. A count cannot tell which of several did
   * not, so each is then tried alone: its condition must still hold once it has itself been made.
   */
  updater(
    entity: EntityTarget<ObjectLiteral>,
  ): (update: RowUpdate & { ids: [number] }) => Promise<boolean> {
    const allMatch = async (updates: RowUpdate[]) => {
      const [sql, values] = this.database.statements.update(entity, updates);
      const { affected } = await this.database.run(
        (runner) => runner.query(sql, values, true),
        'autocommit write',
      );
      return affected === updates.length;
    };
    return batched(async (updates: RowUpdate[]) => {
      const fitOneStatement =
        updates.length > 1 && new Set(updates.map(({ ids }) => ids[0])).size === updates.length;
      const isDone = fitOneStatement && (await allMatch(updates));
      return updates.map(async (update) => isDone || allMatch([update]));
    }, this.canShare);
  }
}
