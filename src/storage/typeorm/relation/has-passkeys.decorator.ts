import { OneToMany } from 'typeorm';
import { entitiesOf } from '../entities/realm-entities.js';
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
  const { passkey } = entitiesOf(undefined);
  return (prototype, property) => {
    OneToMany(() => passkey, 'user', { persistence: false })(prototype, property);
    relateToOwner(passkey, prototype.constructor, String(property));
    setOwner(prototype.constructor, undefined);
  };
}
