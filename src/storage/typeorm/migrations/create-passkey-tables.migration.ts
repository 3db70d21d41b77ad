import type { MigrationInterface, QueryRunner } from 'typeorm';
import { TableBuilder } from './table-builder.js';

/**
 * TypeORM orders migrations by the timestamp at the end of their names. This one's is far in the future, so
 * that it runs after the app's migration for its users table. An app can change that with `migrationsAt`.
 */
export class CreatePasskeyTables implements MigrationInterface {
  readonly name: string;

  constructor(private readonly realm?: string) {
    this.name = `CreatePasskeyTables${realm ? `_${realm}_` : ''}9000000000001`;
  }

  async up(runner: QueryRunner): Promise<void> {
    const tables = new TableBuilder(runner, this.realm);
    await tables.create('credentials', {
      columns: [
        tables.column('id', 'int', {
          isPrimary: true,
          isGenerated: true,
          generationStrategy: 'increment',
        }),
        await tables.userColumn('credentials'),
        tables.column('ordinal', 'int'),
        tables.varchar('rp_id', 253),
        tables.column('credential_id', 'text'),
        tables.varchar('credential_hash', 64),
        tables.column('public_key', 'text'),
        tables.column('algorithm', 'int'),
        tables.varchar('user_handle', 86),
        tables.column('counter', 'bigint'),
        tables.varchar('last_nonce', 32),
        tables.column('label', 'text'),
        tables.column('enabled', 'boolean'),
        tables.varchar('stamp', 32),
        tables.column('transports', 'text'),
        tables.varchar('aaguid', 36),
        tables.column('backup_eligible', 'boolean'),
        tables.column('backed_up', 'boolean'),
        tables.column('uv_initialized', 'boolean'),
        tables.column('attestation', 'text'),
        tables.column('capabilities', 'text'),
        tables.column('metadata', 'text'),
        tables.column('created_at', 'bigint'),
        tables.column('last_used_at', 'bigint'),
      ],
      indices: [
        { columnNames: ['credential_hash'], isUnique: true },
        { columnNames: ['user_id', 'ordinal'], isUnique: true },
      ],
      foreignKeys: tables.userForeignKeys('credentials'),
    });
    await tables.create('tokens', {
      columns: [
        tables.varchar('id', 64, { isPrimary: true }),
        tables.column('passkey_id', 'int'),
        tables.column('user_id', 'text'),
        tables.varchar('stamp', 32),
        tables.column('user_verified', 'boolean'),
        tables.varchar('request_digest', 64),
        tables.column('verified_at', 'bigint'),
        tables.column('expires_at', 'bigint'),
      ],
      indices: [{ columnNames: ['passkey_id'] }, { columnNames: ['expires_at'] }],
      foreignKeys: [tables.foreignKey('passkey_id', 'credentials')],
    });
    await tables.create('nonces', {
      columns: [
        tables.varchar('id', 32, { isPrimary: true }),
        tables.column('expires_at', 'bigint'),
      ],
      indices: [{ columnNames: ['expires_at'] }],
    });
  }

  async down(runner: QueryRunner): Promise<void> {
    const tables = new TableBuilder(runner, this.realm);
    await tables.assertSafeToDrop('credentials', "your users' passkeys");
    await tables.drop('nonces');
    await tables.drop('tokens');
    await tables.drop('credentials');
  }
}
