import { HasPasskeys, type Passkey } from 'nestjs-passkey';
import { Column, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';

@Entity('users')
@Index('users_lower_email', { synchronize: false })
export class User {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ length: 255 }) name!: string;
  @Index({ unique: true }) @Column({ length: 255 }) email!: string;
  @Column({ length: 255, select: false }) passwordHash!: string;
  @Column() banned!: boolean;
  @HasPasskeys() passkeys!: Passkey[];
}
