import type { MigrationInterface, QueryRunner } from 'typeorm';
import { TableBuilder } from '../../../storage/typeorm/migrations/table-builder.js';

const TABLE = 'autofill_profiles';

export class CreateAutofillTables implements MigrationInterface {
  readonly name = 'CreatePasskeyAutofillTables9000000000002';

  async up(runner: QueryRunner): Promise<void> {
    const tables = new TableBuilder(runner);
    await tables.create(TABLE, {
      columns: [
        tables.varchar('id', 64, { isPrimary: true }),
        await tables.userColumn(TABLE),
        tables.column('sealed', 'text'),
        tables.column('version', 'bigint'),
      ],
      indices: [{ columnNames: ['user_id'] }],
      foreignKeys: tables.userForeignKeys(TABLE),
    });
  }

  async down(runner: QueryRunner): Promise<void> {
    const tables = new TableBuilder(runner);
    await tables.assertSafeToDrop(TABLE, "your users' saved details");
    await tables.drop(TABLE);
  }
}
