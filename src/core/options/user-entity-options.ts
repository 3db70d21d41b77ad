import type { Type } from '@nestjs/common';
import type { ObjectLiteral } from './object-literal.js';

/** It is declared as a method, because only then does TypeScript accept a narrower type for `user`. */
type NameOfUser<User> = { nameOf(user: User): string | null | undefined }['nameOf'];

/**
 * Names a user entity whose name or email is under another property.
 *
 * @example
 * ```ts
 * users: { entity: User, name: 'fullName', email: 'username' },
 * ```
 */
export interface PasskeyUserEntity<User extends object = ObjectLiteral> {
  entity: Type<object>;
  /**
   * The property that holds the name to display, which may be a getter. Or a function that returns the name.
   * @default 'name'
   * @example
   * ```ts
   * name: (user) => `${user.firstName} ${user.lastName}`,
   * ```
   */
  name?: string | NameOfUser<User>;
  /**
   * The column that holds the email, or whatever else users type to sign in.
   * @default 'email'
   */
  email?: string;
}
