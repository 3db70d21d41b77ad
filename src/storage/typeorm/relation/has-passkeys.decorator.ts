import { OneToMany } from 'typeorm';
import { optional, record } from '../../../core/options/readers.js';
import { realmName } from '../../../core/options/realm-options.js';
import { entitiesOf } from '../entities/realm-entities.js';
import { relateToOwner, setOwner } from './owner-relation.js';

/**
 * Gives your user entity its passkeys, as a one-to-many relation. Deleting a user deletes their passkeys.
 * Saving a user never adds, moves or removes a passkey. For the users of a named realm, pass its `realm`.
 *
 * @example
 * ```ts
 * class User {
 *   @PrimaryGeneratedColumn() id!: number;
 *   @HasPasskeys() passkeys!: Passkey[];
 * }
 * ```
 */
export function HasPasskeys(options: { realm?: string } = {}): PropertyDecorator {
  const { realm } = record({ realm: optional(realmName) })(options, '@HasPasskeys()');
  const { passkey } = entitiesOf(realm);
  return (prototype, property) => {
    OneToMany(() => passkey, 'user', { persistence: false })(prototype, property);
    relateToOwner(passkey, prototype.constructor, String(property));
    setOwner(prototype.constructor, realm);
  };
}
