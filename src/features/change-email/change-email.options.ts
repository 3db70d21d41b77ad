import type { Type } from '@nestjs/common';
import {
  invalid,
  optional,
  withDefault,
  type ReadersOf,
  type Resolved,
} from '../../core/options/readers.js';
import { assertHasRoutes, flagOrClass } from '../../core/options/static-module-options.js';
import { linkPage } from '../mail/mail.options.js';
import type { RecoveryStatic } from '../recovery/recovery.options.js';

/**
 * Stores a user's new email. Give the class as the `changeEmail` option if more must change than that column, or if your
 * users are not an entity.
 *
 * @example
 * ```ts
 * @Injectable()
 * export class AcmeChangeEmail implements PasskeyChangeEmail<User> {
 *   change(user: User, email: string, manager: EntityManager) {
 *     return manager.update(User, user.id, { email, emailVerifiedAt: new Date() });
 *   }
 * }
 * ```
 */
export interface PasskeyChangeEmail<User = object> {
  /**
   * Gives the user exactly this email, which is trimmed and in lower case. To refuse the change, throw. Your store must
   * refuse an email that another user has.
   *
   * `manager` belongs to the transaction that also ends the user's links, so write through it. After a deadlock, this
   * may be called again. It is TypeORM's `EntityManager` or, with `sqlStorage`, a connection of your driver.
   */
  change(user: User, email: string, manager: object): unknown;
}

/** The injection token of the app's `PasskeyChangeEmail`. Its value is undefined unless `changeEmail` is a class. */
export const CHANGE_EMAIL_CLASS = Symbol('nestjs-passkey change-email class');

export interface ChangeEmailStructureOptions {
  /**
   * Lets users change their email, by a link that goes to the new address. With `true` the module saves the user
   * entity. Give a class to store the email yourself. It needs a `mailer`.
   * @default false
   */
  changeEmail?: boolean | Type<PasskeyChangeEmail<never>>;
}

export interface ChangeEmailOptions {
  /**
   * The page of your own that the link for a new email leads to. It is given as `enrollUrl` is.
   * @default the ready-made page, which needs the `pages` option
   */
  confirmEmailUrl?: string;
}

export const CHANGE_EMAIL_READERS = {
  changeEmail: withDefault(flagOrClass, false),
} satisfies ReadersOf<ChangeEmailStructureOptions>;

export const CHANGE_EMAIL_SETTING_READERS = {
  confirmEmailUrl: optional(linkPage),
} satisfies ReadersOf<ChangeEmailOptions>;

export type ChangeEmailStatic = RecoveryStatic & Resolved<typeof CHANGE_EMAIL_READERS>;

export function checkChangeEmailOptions(
  options: ChangeEmailStatic,
  _settings: unknown,
  { hasUserEntity }: { hasUserEntity: boolean },
): void {
  if (!options.changeEmail) return;
  assertHasRoutes('changeEmail', options);
  if (!options.mailer) invalid('changeEmail', 'needs a mailer');
  if (!hasUserEntity && options.changeEmail === true)
    invalid('changeEmail', 'must be a class that stores the email, because users is a provider');
}
