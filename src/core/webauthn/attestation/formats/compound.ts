import type { AttestationObject } from '../../authenticator-data.js';
import { attestationRejected } from '../statement.js';

/** The standard sets no upper limit. This one bounds the work that a single request can cause. */
const MAX_STATEMENTS = 5;

/** Returns the statements of an attestation object. There is one, unless the format is `compound`. */
export function statementsOf(object: AttestationObject): AttestationObject[] {
  return object.format === 'compound' ? splitCompound(object) : [object];
}

/**
 * A `compound` statement is a list of statements in other formats, which are all about the same passkey. This
 * returns each as if it had come alone. It does not verify them.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-compound-attestation
 */
function splitCompound({ statement: list, authData }: AttestationObject): AttestationObject[] {
  if (!Array.isArray(list) || list.length < 2 || list.length > MAX_STATEMENTS)
    throw attestationRejected(`compound must be a list of 2 to ${MAX_STATEMENTS} statements`);
  return list.map((entry) => {
    const fields = entry instanceof Map ? entry : undefined;
    const [format, statement] = [fields?.get('fmt'), fields?.get('attStmt')];
    if (typeof format !== 'string' || statement === undefined)
      throw attestationRejected('each statement in compound must hold fmt and attStmt');
    if (format === 'compound') throw attestationRejected('compound must not hold another compound');
    return { format, statement, authData };
  });
}
