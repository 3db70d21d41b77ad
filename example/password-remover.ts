import { Injectable, type OnModuleInit } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { PasskeyEvents } from 'nestjs-passkey';
import { Repository } from 'typeorm';
import { User } from './user.entity.js';

/**
 * Removes a password that a stranger may know, which also ends its JWTs. After both events, the user has a
 * passkey with which to sign in.
 */
@Injectable()
export class PasswordRemover implements OnModuleInit {
  constructor(
    private readonly events: PasskeyEvents,
    @InjectRepository(User) private readonly users: Repository<User>,
  ) {}

  onModuleInit(): void {
    // The sign-up with a password does not verify the email, so a stranger may have chosen that password.
    this.events.on('passkey.recovered', async ({ userId, method }) => {
      if (method === 'email') await this.removePassword(userId);
    });
    // A lock-down must put everyone else out, and the module cannot end the app's own login.
    this.events.on('passkey.locked_down', ({ userId }) => this.removePassword(userId));
  }

  private async removePassword(userId: string): Promise<void> {
    await this.users.update(userId, { passwordHash: '' });
  }
}
