import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { bigintColumn, textColumn } from '../../storage/typeorm/entities/columns.js';
import { belongsToOwner } from '../../storage/typeorm/relation/owner-relation.js';

/** The table for autofill profiles. `ProfileRecord` explains its fields. */
@Entity('passkey_autofill_profiles')
export class AutofillProfileRow {
  @PrimaryColumn({ name: 'id', type: 'varchar', length: 64 })
  id!: string;

  @Index()
  @Column(textColumn('user_id', { type: 'varchar', length: 255 }))
  userId!: string | number;

  @Column({ name: 'sealed', type: 'text' })
  sealed!: string;

  @Column(bigintColumn('version'))
  version!: number;
}

belongsToOwner(AutofillProfileRow);
