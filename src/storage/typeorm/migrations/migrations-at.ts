import type { Type } from '@nestjs/common';
import { Migration, MigrationExecutor, type MigrationInterface, type QueryRunner } from 'typeorm';
import { integer } from '../../../core/options/readers.js';

/** TypeORM reads a migration's date from the last digits of its name. */
const TIMESTAMP_DIGITS = 13;

const readTimestamp = integer(10 ** (TIMESTAMP_DIGITS - 1), 8_999_999_999_999, 'milliseconds');

/**
 * Gives the package's migrations a timestamp of your choice, so that your later migrations can refer to its
 * tables. Without this they run last. It is safe on a database where they have already run.
 *
 * @param timestamp - It must be later than that of your migration for the users table. Never change it
 * afterwards.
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
  // All of them get the same timestamp. TypeORM's sort is stable, so they keep their order.
  return migrations.map((Original) => withTimestamp(new Original(), timestamp));
}

function withTimestamp(original: MigrationInterface, timestamp: number): Type<MigrationInterface> {
  const originalName = original.name ?? original.constructor.name;
  const originalTimestamp = Number(originalName.slice(-TIMESTAMP_DIGITS));

  return class implements MigrationInterface {
    readonly name = `${originalName.slice(0, -TIMESTAMP_DIGITS)}${timestamp}`;

    async up(runner: QueryRunner): Promise<void> {
      // This is safe to run twice, because each of our migrations skips the tables that already exist.
      await original.up(runner);
      // If the migration has already run under its original name, TypeORM's record of that is deleted.
      // Otherwise `migration:revert` would stop at a record whose migration it cannot find.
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
