import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { bigintColumn } from './columns.js';

/**
 * A one-time value that has been used, such as a challenge. The primary key makes sure that it is used only
 * once.
 */
@Entity('passkey_nonces')
export class PasskeyNonce {
  @PrimaryColumn({ name: 'id', type: 'varchar', length: 32 })
  id!: string;

  @Index()
  @Column(bigintColumn('expires_at'))
  expiresAt!: number;
}
