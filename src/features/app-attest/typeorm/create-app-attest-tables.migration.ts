import type { MigrationInterface, QueryRunner } from 'typeorm';
import { TableBuilder } from '../../../storage/typeorm/migrations/table-builder.js';

const TABLE = 'app_attest_keys';

export class CreateAppAttestTables implements MigrationInterface {
  readonly name = 'CreatePasskeyAppAttestTables9000000000003';

  async up(runner: QueryRunner): Promise<void> {
    const tables = new TableBuilder(runner);
    await tables.create(TABLE, {
      columns: [
        tables.varchar('id', 64, { isPrimary: true }),
        tables.varchar('environment', 11),
        tables.column('public_key', 'text'),
        tables.column('receipt', 'text'),
        tables.column('counter', 'bigint'),
        tables.column('created_at', 'bigint'),
        tables.column('last_used_at', 'bigint'),
      ],
    });
  }

  async down(runner: QueryRunner): Promise<void> {
    const tables = new TableBuilder(runner);
    await tables.assertSafeToDrop(TABLE, "the keys of your app's installations");
    await tables.drop(TABLE);
  }
}
