import { Column, Entity, Index, JoinColumn, ManyToOne, PrimaryColumn } from 'typeorm';
import type { TokenRecord } from '../../token.store.js';
import { bigintColumn, textColumn } from './columns.js';
import { Passkey } from './passkey.entity.js';

/** The table for tokens and proofs. `TokenRecord` explains its fields. */
@Entity('passkey_tokens')
export class PasskeyToken implements TokenRecord {
  @PrimaryColumn({ name: 'id', type: 'varchar', length: 64 })
  id!: string;

  @Index()
  @Column({ name: 'passkey_id', type: 'int' })
  passkeyId!: number;

  @ManyToOne(() => Passkey, { nullable: false, onDelete: 'CASCADE', persistence: false })
  @JoinColumn({ name: 'passkey_id' })
  passkey?: Passkey;

  @Column(textColumn('user_id'))
  userId!: string;

  @Column({ name: 'stamp', type: 'varchar', length: 32 })
  stamp!: string;

  @Column({ name: 'user_verified', type: 'boolean' })
  userVerified!: boolean;

  @Column({ name: 'request_digest', type: 'varchar', length: 64 })
  requestDigest!: string;

  @Column(bigintColumn('verified_at'))
  verifiedAt!: number;

  @Index()
  @Column(bigintColumn('expires_at'))
  expiresAt!: number;
}
