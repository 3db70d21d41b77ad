import type { Type } from '@nestjs/common';
import { invalid, withDefault, type ReadersOf, type Resolved } from '../../core/options/readers.js';
import { assertHasRoutes, flagOrClass } from '../../core/options/static-module-options.js';
import type { MailStatic } from '../mail/mail.options.js';

/**
 * Deletes a user who has asked for that. Give the class as the `deleteAccount` option if more must go than the user's
 * row, or if your users are not an entity.
 *
 * @example
 * ```ts
 * @Injectable()
 * export class AcmeDeleteAccount implements PasskeyDeleteAccount<User> {
 *   async delete(user: User, manager: EntityManager) {
 *     await manager.delete(Order, { userId: user.id });
 *     await manager.delete(User, user.id);
 *   }
 * }
 * ```
 */
export interface PasskeyDeleteAccount<User = object> {
  /**
   * Deletes the user, or otherwise makes sure that your own login no longer lets them in. If it throws, the user keeps
   * their passkeys.
   *
   * `manager` belongs to the transaction that also erases the passkeys, so write through it. After a deadlock, this may be
   * called again. It is TypeORM's `EntityManager` or, with `sqlStorage`, a connection of your driver.
   */
  delete(user: User, manager: object): unknown;
}

/** The injection token of the app's `PasskeyDeleteAccount`. Its value is undefined unless `deleteAccount` is a class. */
export const DELETE_ACCOUNT_CLASS = Symbol('nestjs-passkey delete-account class');

export interface DeleteAccountStructureOptions {
  /**
   * Lets users delete their own account. With `true` the module removes the user entity, or soft-deletes it if it has a
   * `@DeleteDateColumn()`. Give a class to delete the user yourself.
   * @default false
   */
  deleteAccount?: boolean | Type<PasskeyDeleteAccount<never>>;
}

export const DELETE_ACCOUNT_READERS = {
  deleteAccount: withDefault(flagOrClass, false),
} satisfies ReadersOf<DeleteAccountStructureOptions>;

export type DeleteAccountStatic = MailStatic & Resolved<typeof DELETE_ACCOUNT_READERS>;

export function checkDeleteAccountOptions(
  options: DeleteAccountStatic,
  _settings: unknown,
  { hasUserEntity }: { hasUserEntity: boolean },
): void {
  if (!options.deleteAccount) return;
  assertHasRoutes('deleteAccount', options);
  if (!hasUserEntity && options.deleteAccount === true)
    invalid('deleteAccount', 'must be a class that deletes the user, because users is a provider');
}
