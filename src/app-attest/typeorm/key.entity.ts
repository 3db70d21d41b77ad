import { Column, Entity, PrimaryColumn } from 'typeorm';
import { bigintColumn, timeColumn } from '../../storage/typeorm/entities/columns.js';

/** The key of one installation of the app. */
@Entity('passkey_app_attest_keys')
export class AppAttestKeyRow {
  /** The key id in hex, which compares the same under every collation. */
  @PrimaryColumn({ name: 'id', type: 'varchar', length: 64 })
  id!: string;

  @Column({ name: 'environment', type: 'varchar', length: 11 })
  environment!: string;

  /** SPKI DER, as base64url. */
  @Column({ name: 'public_key', type: 'text' })
  publicKey!: string;

  /** As base64url. */
  @Column({ name: 'receipt', type: 'text', select: false })
  receipt?: string;

  @Column(bigintColumn('counter'))
  counter!: number;

  @Column(timeColumn('created_at'))
  createdAt!: Date;

  @Column(timeColumn('last_used_at'))
  lastUsedAt!: Date | null;
}
