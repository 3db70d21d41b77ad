import { HasPasskeys, type Passkey, type PasskeySession } from 'nestjs-passkey';
import { Column, Entity, ManyToOne, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';

@Entity()
export class User {
  @PrimaryGeneratedColumn() id!: number;
  @Column() firstName!: string;
  @Column() lastName!: string;
  @Column({ unique: true }) email!: string;
  @Column({ select: false }) passwordHash!: string;
  @Column({ default: 'member' }) role!: string;
  @HasPasskeys() passkeys?: Passkey[];
}

/** One row for each login. A refresh replaces the row, so each refresh token works once. */
@Entity()
export class RefreshToken {
  @PrimaryColumn() hash!: string;
  @ManyToOne(() => User, { eager: true, onDelete: 'CASCADE' }) user!: User;
  @Column({ type: 'simple-json', nullable: true }) passkey?: PasskeySession | null;
}
