import type { AttestationObject } from '../../authenticator-data.js';
import { attestationRejected } from '../statement.js';
import type { VerifiedStatement } from './format.types.js';

/**
 * An authenticator uses the format `none` when it says nothing about its model.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-none-attestation
 */
export function verifyNone({ statement }: AttestationObject): VerifiedStatement {
  // Some encoders cannot tell an empty map from an empty list.
  const isEmpty =
    statement instanceof Map
      ? statement.size === 0
      : Array.isArray(statement) && statement.length === 0;
  if (!isEmpty) throw attestationRejected('the statement of the format none must be an empty map');
  return { type: 'none', chain: [] };
}
