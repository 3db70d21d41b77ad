import type { Type } from '@nestjs/common';

/**
 * Names a user entity whose name or email is under another property.
 *
 * @example
 * ```ts
 * users: { entity: User, name: 'fullName', email: 'username' },
 * ```
 */
export interface PasskeyUserEntity {
  entity: Type<object>;
  /**
   * The property that holds the name to display. It may be a getter.
   * @default 'name'
   */
  name?: string;
  /**
   * The column that holds the email, or whatever else users type to sign in.
   * @default 'email'
   */
  email?: string;
}
