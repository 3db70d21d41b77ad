import { OneToMany } from 'typeorm';
import { Passkey } from '../entities/passkey.entity.js';
import { relateToOwner, setOwner } from './owner-relation.js';

/**
 * Gives the user entity its passkeys, as a one-to-many relation. Deleting the user deletes them;
 * saving the user never adds, moves or removes one.
 */
export function HasPasskeys(): PropertyDecorator {
  return (prototype, property) => {
    OneToMany(() => Passkey, 'user', { persistence: false })(prototype, property);
    relateToOwner(Passkey, prototype.constructor, String(property));
    setOwner(prototype.constructor);
  };
}
