import type { Type } from '@nestjs/common';
import { Passkey } from '../../passkey.js';
import { belongsToOwner } from '../relation/owner-relation.js';
import { defineEntity, namedClass, relateToParent } from './define-entity.js';

type RealmEntities = Record<
  'passkey' | 'token' | 'nonce' | 'sessionDetails' | 'recoveryCode',
  Type<object>
>;

const entitiesByRealm = new Map<string | undefined, RealmEntities>();

/** The entities of a realm, or of the default realm. Each call for one realm gives the same classes. */
export function entitiesOf(realm: string | undefined): RealmEntities {
  const entities = entitiesByRealm.get(realm) ?? defineEntities(realm);
  entitiesByRealm.set(realm, entities);
  return entities;
}

function defineEntities(realm: string | undefined): RealmEntities {
  const named = (name: string) => namedClass(realm ? `${name}_${realm}` : name);
  const passkeyClass = realm ? withMethodsOfPasskey(named('Passkey')) : Passkey;

  const passkey = defineEntity(passkeyClass, 'credentials', realm);
  const token = defineEntity(named('PasskeyToken'), 'tokens', realm);
  const nonce = defineEntity(named('PasskeyNonce'), 'nonces', realm);
  const sessionDetails = defineEntity(named('PasskeySessionDetails'), 'session_details', realm);
  const recoveryCode = defineEntity(named('PasskeyRecoveryCode'), 'recovery_codes', realm);

  relateToParent(token, 'passkey', { parent: passkey, column: 'passkey_id' });
  relateToParent(sessionDetails, 'token', { parent: token, column: 'id' });
  belongsToOwner(recoveryCode, realm);
  return { passkey, token, nonce, sessionDetails, recoveryCode };
}

/**
 * Makes the objects of a class instances of `Passkey`. A subclass would not do, because TypeORM would give it
 * the default realm's relation to its users.
 */
function withMethodsOfPasskey(entity: Type<object>): Type<object> {
  Object.setPrototypeOf(entity.prototype, Passkey.prototype);
  return entity;
}
