import { Logger, type Type } from '@nestjs/common';
import { invalid, withDefault, type ReadersOf, type Resolved } from '../../core/options/readers.js';
import { assertHasRoutes, flagOrClass } from '../../core/options/static-module-options.js';
import type { MailSettings } from '../mail/mail.options.js';
import type { RecoveryStatic } from '../recovery/recovery.options.js';

/**
 * Creates the user at a sign-up. Give the class as the `signUp` option if a user needs more than an email and
 * a name, or if your users are not an entity.
 *
 * @example
 * ```ts
 * @Injectable()
 * export class AcmeSignUp implements PasskeySignUp {
 *   create({ email, name }: { email: string; name: string }, manager: EntityManager) {
 *     return manager.save(manager.create(User, { email, name, plan: 'free' }));
 *   }
 * }
 * ```
 */
export interface PasskeySignUp<Fields = unknown> {
  /**
   * Stores a new user with exactly this email, and returns that user. To refuse the sign-up, throw.
   *
   * `email` is trimmed and in lower case, and `name` is empty if the user gave none. `manager` belongs to the
   * transaction that also stores the passkey, so write through it. After a deadlock, this may be called again.
   * It is TypeORM's `EntityManager` or, with `sqlStorage`, a connection of your driver.
   */
  create(
    user: { email: string; name: string; fields?: Fields },
    manager: object,
  ): Promise<object> | object;

  /**
   * Checks further fields of the sign-up, such as consent or an invitation code. To refuse them, throw an
   * `HttpException`. `create` gets the result as `fields`. Without this method, no fields reach your code.
   *
   * `fields` is whatever JSON object the client sent with the passkey, or an empty one. The earlier steps call this too if they
   * get fields, so change nothing here: spend an invitation code in `create`.
   */
  checkFields?(fields: Record<string, unknown>, user: { email: string }): Fields | Promise<Fields>;

  /**
   * Return true for an email that `create` would refuse although no user has it, such as that of a soft-deleted
   * user. The sign-up then fails with `account_exists` before the device makes a passkey.
   */
  wouldRefuseEmail?(email: string): Promise<boolean> | boolean;
}

/** The injection token of the app's `PasskeySignUp`. Its value is undefined unless `signUp` is a class. */
export const SIGN_UP_CLASS = Symbol('nestjs-passkey sign-up class');

export interface SignUpStructureOptions {
  /**
   * Lets anyone create an account with a passkey. With `true` the module saves a user entity with the email
   * and the name. Give a class to create the user yourself. Without a `mailer`, nobody checks that the email
   * belongs to the person who signs up. It takes only email addresses, so it refuses everyone if your email column
   * holds user names.
   * @default false
   */
  signUp?: boolean | Type<PasskeySignUp>;
}

export const SIGN_UP_READERS = {
  signUp: withDefault(flagOrClass, false),
} satisfies ReadersOf<SignUpStructureOptions>;

export type SignUpStatic = RecoveryStatic & Resolved<typeof SIGN_UP_READERS>;

/** Refuses the combinations of options that would fail later, or leave a user with no way in. */
export function checkSignUpOptions(
  options: SignUpStatic,
  settings: MailSettings,
  { hasUserEntity }: { hasUserEntity: boolean },
): void {
  const { signUp, mailer, recovery } = options;
  if (!signUp && options.pages?.termsUrl) invalid('pages.termsUrl', 'needs signUp');
  if (!signUp) return;
  assertHasRoutes('signUp', options);
  if (!hasUserEntity && signUp === true)
    invalid('signUp', 'must be a class that creates the user, because users is a provider');
  if (!hasUserEntity && !recovery.email)
    invalid(
      'signUp',
      'needs recovery: { email: true } when users is a provider. A crash could otherwise leave a new user without a passkey, and so without a way in',
    );
  if (!mailer && settings.enabled)
    new Logger('Passkey').warn(
      'signUp has no mailer, so emails are not verified: anyone can sign up with any address, and find out which addresses have an account.',
    );
}
