import { HasPasskeys, type Passkey } from 'nestjs-passkey';
import { Column, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';

@Entity('members')
@Index('members_lower_email', { synchronize: false })
export class Member {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ length: 255 }) name!: string;
  @Index({ unique: true }) @Column({ length: 255 }) email!: string;
  @HasPasskeys({ realm: 'members' }) passkeys!: Passkey[];
}
