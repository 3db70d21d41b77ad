import { invalid } from '../options/readers.js';

/** What every hook gets. */
export interface PasskeyHookContext {
  /** The user's id as a string, as events have it. */
  userId: string;
  /** The transaction: TypeORM's `EntityManager`, or with another storage the `manager` of its `transaction`. */
  manager: object;
}

/**
 * Your code, inside the transaction of a change to an account. Give the class as the `hooks` option. What a hook writes
 * through `manager` is committed with the change, and a hook that throws undoes both. So use a hook for what must not
 * be missed, and an event for the rest. After a conflict in the database, a hook may run again.
 *
 * @example
 * ```ts
 * export class RemovePassword implements PasskeyHooks {
 *   async duringRecovery({ userId, manager }: PasskeyHookContext) {
 *     await (manager as EntityManager).update(User, userId, { passwordHash: '' });
 *   }
 * }
 * ```
 */
export interface PasskeyHooks {
  /** Runs when the new user and their first passkey have been stored. */
  duringSignUp?(context: PasskeyHookContext & { emailVerified: boolean }): unknown;
  /** Runs when the new passkey has been stored, and the others have been put out. */
  duringRecovery?(context: PasskeyHookContext & { method: 'code' | 'email' }): unknown;
  /** Runs at the end of `POST /lock-down`, which is by the `user`, and of `lockDown()`, which is by the `app`. */
  duringLockDown?(context: PasskeyHookContext & { by: 'user' | 'app' }): unknown;
}

/** The injection token of the app's `PasskeyHooks`. Without the option, its value is an empty object. */
export const HOOKS = Symbol('nestjs-passkey hooks');

/** A hook whose name is misspelt would never run. */
export function checkHooks(hooks: PasskeyHooks | undefined): PasskeyHooks {
  if (hooks && !hooks.duringSignUp && !hooks.duringRecovery && !hooks.duringLockDown)
    invalid('hooks', 'needs a method duringSignUp, duringRecovery or duringLockDown');
  return hooks ?? {};
}
