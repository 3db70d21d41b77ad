import { OneToMany } from 'typeorm';
import { Passkey } from '../entities/passkey.entity.js';
import { relateToOwner, setOwner } from './owner-relation.js';

/**
 * Gives your user entity its passkeys, as a one-to-many relation. Deleting a user deletes their passkeys.
 * Saving a user never adds, moves or removes a passkey.
 *
 * @example
 * ```ts
 * class User {
 *   @PrimaryGeneratedColumn() id!: number;
 *   @HasPasskeys() passkeys!: Passkey[];
 * }
 * ```
 */
export function HasPasskeys(): PropertyDecorator {
  return (prototype, property) => {
    OneToMany(() => Passkey, 'user', { persistence: false })(prototype, property);
    relateToOwner(Passkey, prototype.constructor, String(property));
    setOwner(prototype.constructor);
  };
}
