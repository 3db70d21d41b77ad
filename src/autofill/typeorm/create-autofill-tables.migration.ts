import type { MigrationInterface, QueryRunner } from 'typeorm';
import { Schema } from '../../storage/typeorm/migrations/table-builder.js';

const TABLE = 'passkey_autofill_profiles';

export class CreateAutofillTables implements MigrationInterface {
  readonly name = 'CreatePasskeyAutofillTables9000000000002';

  async up(runner: QueryRunner): Promise<void> {
    const schema = new Schema(runner);
    await schema.create(TABLE, {
      columns: [
        schema.varchar('id', 64, { isPrimary: true }),
        await schema.userColumn(TABLE),
        schema.column('sealed', 'text'),
        schema.column('version', 'bigint'),
      ],
      indices: [{ columnNames: ['user_id'] }],
      foreignKeys: schema.userKeys(TABLE),
    });
  }

  async down(runner: QueryRunner): Promise<void> {
    const schema = new Schema(runner);
    await schema.refuseToLose(TABLE, "your users' saved details");
    await schema.drop(TABLE);
  }
}
