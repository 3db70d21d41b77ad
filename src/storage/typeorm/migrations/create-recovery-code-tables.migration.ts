import type { MigrationInterface, QueryRunner } from 'typeorm';
import { TableBuilder } from './table-builder.js';

const TABLE = 'recovery_codes';

export class CreateRecoveryCodeTables implements MigrationInterface {
  readonly name: string;

  constructor(private readonly realm?: string) {
    this.name = `CreatePasskeyRecoveryCodeTables${realm ? `_${realm}_` : ''}9000000000005`;
  }

  async up(runner: QueryRunner): Promise<void> {
    const tables = new TableBuilder(runner, this.realm);
    await tables.create(TABLE, {
      columns: [tables.varchar('id', 64, { isPrimary: true }), await tables.userColumn(TABLE)],
      indices: [{ columnNames: ['user_id'] }],
      foreignKeys: tables.userForeignKeys(TABLE),
    });
  }

  async down(runner: QueryRunner): Promise<void> {
    const tables = new TableBuilder(runner, this.realm);
    await tables.assertSafeToDrop(TABLE, "your users' recovery codes");
    await tables.drop(TABLE);
  }
}
