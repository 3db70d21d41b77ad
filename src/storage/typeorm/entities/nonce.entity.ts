import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { bigintColumn } from './columns.js';

/** The random part of a sealed value that has been used. Its key is what makes the value one-time. */
@Entity('passkey_nonces')
export class PasskeyNonce {
  @PrimaryColumn({ name: 'id', type: 'varchar', length: 32 })
  id!: string;

  @Index()
  @Column(bigintColumn('expires_at'))
  expiresAt!: number;
}
