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
export interface PasskeySignUp {
  /**
   * Stores a new user with exactly this email, and returns that user. To refuse the sign-up, throw.
   *
   * `email` is trimmed and in lower case, and `name` is empty if the user gave none. `manager` belongs to the
   * transaction that also stores the passkey, so write through it. After a deadlock, this may be called again.
   * It is TypeORM's `EntityManager` or, with `sqlStorage`, a connection of your driver.
   */
  create(fields: { email: string; name: string }, manager: object): Promise<object> | object;

  /**
   * Return true for an email that `create` would refuse although no user has it, such as that of a soft-deleted
   * user. The sign-up then fails with `account_exists` before the device makes a passkey.
   */
  wouldRefuseEmail?(email: string): Promise<boolean> | boolean;
}

/** The injection token of the app's `PasskeySignUp`. Its value is undefined unless `signUp` is a class. */
export const SIGN_UP_CLASS = Symbol('nestjs-passkey sign-up class');
