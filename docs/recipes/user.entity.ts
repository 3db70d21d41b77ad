import { HasPasskeys, type Passkey } from 'nestjs-passkey';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

@Entity()
export class User {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @Column({ unique: true }) email!: string;
  @HasPasskeys() passkeys!: Passkey[];
}
