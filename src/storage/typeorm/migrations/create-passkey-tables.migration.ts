import type { MigrationInterface, QueryRunner } from 'typeorm';
import { Schema } from './table-builder.js';

/**
 * TypeORM orders migrations by the timestamp that ends their name. This one lies in the far future,
 * so that it follows the app's own users table, whenever that was written. `migrationsAt` moves it.
 */
export class CreatePasskeyTables implements MigrationInterface {
  readonly name = 'CreatePasskeyTables9000000000001';

  async up(runner: QueryRunner): Promise<void> {
    const schema = new Schema(runner);
    await schema.create('passkey_credentials', {
      columns: [
        schema.column('id', 'int', {
          isPrimary: true,
          isGenerated: true,
          generationStrategy: 'increment',
        }),
        await schema.userColumn('passkey_credentials'),
        schema.column('ordinal', 'int'),
        schema.varchar('rp_id', 253),
        schema.column('credential_id', 'text'),
        schema.varchar('credential_hash', 64),
        schema.column('public_key', 'text'),
        schema.column('algorithm', 'int'),
        schema.varchar('user_handle', 86),
        schema.column('counter', 'bigint'),
        schema.varchar('last_nonce', 32),
        schema.column('label', 'text'),
        schema.column('enabled', 'boolean'),
        schema.varchar('stamp', 32),
        schema.column('transports', 'text'),
        schema.varchar('aaguid', 36),
        schema.column('backup_eligible', 'boolean'),
        schema.column('backed_up', 'boolean'),
        schema.column('uv_initialized', 'boolean'),
        schema.column('attestation', 'text'),
        schema.column('capabilities', 'text'),
        schema.column('metadata', 'text'),
        schema.column('created_at', 'bigint'),
        schema.column('last_used_at', 'bigint'),
      ],
      indices: [
        { columnNames: ['credential_hash'], isUnique: true },
        { columnNames: ['user_id', 'ordinal'], isUnique: true },
      ],
      foreignKeys: schema.userKeys('passkey_credentials'),
    });
    await schema.create('passkey_tokens', {
      columns: [
        schema.varchar('id', 64, { isPrimary: true }),
        schema.column('passkey_id', 'int'),
        schema.column('user_id', 'text'),
        schema.varchar('stamp', 32),
        schema.column('user_verified', 'boolean'),
        schema.varchar('request_digest', 64),
        schema.column('verified_at', 'bigint'),
        schema.column('expires_at', 'bigint'),
      ],
      indices: [{ columnNames: ['passkey_id'] }, { columnNames: ['expires_at'] }],
      foreignKeys: [schema.key('passkey_id', 'passkey_credentials')],
    });
    await schema.create('passkey_nonces', {
      columns: [
        schema.varchar('id', 32, { isPrimary: true }),
        schema.column('expires_at', 'bigint'),
      ],
      indices: [{ columnNames: ['expires_at'] }],
    });
  }

  async down(runner: QueryRunner): Promise<void> {
    const schema = new Schema(runner);
    await schema.refuseToLose('passkey_credentials', "your users' passkeys");
    await schema.drop('passkey_nonces');
    await schema.drop('passkey_tokens');
    await schema.drop('passkey_credentials');
  }
}
