import { Injectable } from '@nestjs/common';
import type { PasskeyHookContext, PasskeyHooks } from 'nestjs-passkey';
import type { EntityManager } from 'typeorm';
import { User } from './user.entity.js';

/**
 * Removes a password that a stranger may know, which also ends its JWTs. Hooks run inside the module's transaction, so
 * no crash can leave the password behind.
 */
@Injectable()
export class PasswordRemover implements PasskeyHooks {
  /** The sign-up with a password does not verify the email, so a stranger may have chosen that password. */
  async duringRecovery(context: PasskeyHookContext & { method: string }): Promise<void> {
    if (context.method === 'email') await removePassword(context);
  }

  /** A lock-down must put everyone else out, and the module cannot end the app's own login. */
  duringLockDown(context: PasskeyHookContext): Promise<void> {
    return removePassword(context);
  }
}

async function removePassword({ userId, manager }: PasskeyHookContext): Promise<void> {
  await (manager as EntityManager).update(User, userId, { passwordHash: '' });
}
