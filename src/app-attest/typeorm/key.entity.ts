import { Column, Entity, PrimaryColumn } from 'typeorm';
import { bigintColumn, timeColumn } from '../../storage/typeorm/entities/columns.js';

/** The table for App Attest keys. `AppAttestKeyRecord` explains its fields. */
@Entity('passkey_app_attest_keys')
export class AppAttestKeyRow {
  @PrimaryColumn({ name: 'id', type: 'varchar', length: 64 })
  id!: string;

  @Column({ name: 'environment', type: 'varchar', length: 11 })
  environment!: string;

  @Column({ name: 'public_key', type: 'text' })
  publicKey!: string;

  @Column({ name: 'receipt', type: 'text', select: false })
  receipt?: string;

  @Column(bigintColumn('counter'))
  counter!: number;

  @Column(timeColumn('created_at'))
  createdAt!: Date;

  @Column(timeColumn('last_used_at'))
  lastUsedAt!: Date | null;
}
