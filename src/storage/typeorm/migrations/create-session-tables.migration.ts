import type { MigrationInterface, QueryRunner } from 'typeorm';
import { TableBuilder } from './table-builder.js';

const TABLE = 'session_details';

export class CreateSessionTables implements MigrationInterface {
  readonly name: string;

  constructor(private readonly realm?: string) {
    this.name = `CreatePasskeySessionTables${realm ? `_${realm}_` : ''}9000000000004`;
  }

  async up(runner: QueryRunner): Promise<void> {
    const tables = new TableBuilder(runner, this.realm);
    await tables.create(TABLE, {
      columns: [
        await tables.keyColumn(TABLE, 'id', { isPrimary: true }),
        tables.column('is_trusted_device', 'boolean'),
        tables.column('ip', 'text'),
        tables.column('user_agent', 'text'),
      ],
      foreignKeys: [tables.foreignKey('id', 'tokens')],
    });
  }

  /** Nobody is signed out by this, because the table only describes the sessions. */
  async down(runner: QueryRunner): Promise<void> {
    await new TableBuilder(runner, this.realm).drop(TABLE);
  }
}
