import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { bigintColumn } from './columns.js';

/** The table of `NonceStore`. The primary key makes sure that a nonce is spent only once. */
@Entity('passkey_nonces')
export class PasskeyNonce {
  @PrimaryColumn({ name: 'id', type: 'varchar', length: 32 })
  id!: string;

  @Index()
  @Column(bigintColumn('expires_at'))
  expiresAt!: number;
}
