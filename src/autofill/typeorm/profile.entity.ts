import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { bigintColumn, textColumn } from '../../storage/typeorm/entities/columns.js';
import { belongsToOwner } from '../../storage/typeorm/relation/owner-relation.js';

/** A user's details and purchases, encrypted together. */
@Entity('passkey_autofill_profiles')
export class AutofillProfileRow {
  /** The digest of the user's id, which compares as bytes under every collation. */
  @PrimaryColumn({ name: 'id', type: 'varchar', length: 64 })
  id!: string;

  @Index()
  @Column(textColumn('user_id', { type: 'varchar', length: 255 }))
  userId!: string | number;

  @Column({ name: 'sealed', type: 'text' })
  sealed!: string;

  /** Rises with each write, so that parallel ones take turns. */
  @Column(bigintColumn('version'))
  version!: number;
}

belongsToOwner(AutofillProfileRow);
