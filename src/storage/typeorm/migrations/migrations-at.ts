import type { Type } from '@nestjs/common';
import { Migration, MigrationExecutor, type MigrationInterface, type QueryRunner } from 'typeorm';
import { integer } from '../../../options/readers.js';

/** TypeORM reads a migration's date from the last digits of its name. */
const TIMESTAMP_DIGITS = 13;

const readTimestamp = integer(10 ** (TIMESTAMP_DIGITS - 1), 8_999_999_999_999, 'milliseconds');

/**
 * The package's migrations under a timestamp of your choice, so that your later migrations can refer to
 * its tables. By default they come last. It is safe on a database where they have already run.
 *
 * @param timestamp - After that of the migration which creates your users. Never change it afterwards.
 * @example
 * ```ts
 * migrations: ['dist/migrations/*.js', ...migrationsAt(1767225600000, passkeyMigrations)],
 * ```
 */
export function migrationsAt(
  timestamp: number,
  migrations: readonly Type<MigrationInterface>[],
): Type<MigrationInterface>[] {
  readTimestamp(timestamp, 'timestamp');
  // They share the timestamp. TypeORM's sort is stable, so they keep their order.
  return migrations.map((Original) => redate(new Original(), timestamp));
}

function redate(original: MigrationInterface, timestamp: number): Type<MigrationInterface> {
  const originalName = original.name ?? original.constructor.name;
  const originalTimestamp = Number(originalName.slice(-TIMESTAMP_DIGITS));

  return class implements MigrationInterface {
    readonly name = `${originalName.slice(0, -TIMESTAMP_DIGITS)}${timestamp}`;

    async up(runner: QueryRunner): Promise<void> {
      // Each of our migrations skips what is already there.
      await original.up(runner);
      // If it ran under its original name, that record must go: `migration:revert` stops at a record
      // whose migration it cannot find.
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- its successor is not in TypeORM 0.3
      await new MigrationExecutor(runner.connection, runner).deleteMigration(
        new Migration(undefined, originalTimestamp, originalName),
      );
    }

    async down(runner: QueryRunner): Promise<void> {
      await original.down(runner);
    }
  };
}
