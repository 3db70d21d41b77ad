import { HasPasskeys } from 'nestjs-passkey';
import { Column, DeleteDateColumn, Entity, PrimaryGeneratedColumn } from 'typeorm';

@Entity()
export class User {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string;
  @Column({ unique: true }) email: string;
  @DeleteDateColumn() deletedAt: Date;
  @HasPasskeys() passkeys;
}
