import type { MigrationInterface, QueryRunner } from 'typeorm';
import { Schema } from '../../storage/typeorm/migrations/table-builder.js';

const TABLE = 'passkey_app_attest_keys';

export class CreateAppAttestTables implements MigrationInterface {
  readonly name = 'CreatePasskeyAppAttestTables9000000000003';

  async up(runner: QueryRunner): Promise<void> {
    const schema = new Schema(runner);
    await schema.create(TABLE, {
      columns: [
        schema.varchar('id', 64, { isPrimary: true }),
        schema.varchar('environment', 11),
        schema.column('public_key', 'text'),
        schema.column('receipt', 'text'),
        schema.column('counter', 'bigint'),
        schema.column('created_at', 'bigint'),
        schema.column('last_used_at', 'bigint'),
      ],
    });
  }

  async down(runner: QueryRunner): Promise<void> {
    const schema = new Schema(runner);
    await schema.refuseToLose(TABLE, "the keys of your app's installations");
    await schema.drop(TABLE);
  }
}
