import { PasskeyError } from '../../errors/passkey.error.js';
import { quoteClientText } from '../../request/safe-text.js';
import type { AttestationObject } from '../authenticator-data.js';
import { verifyAndroidKey } from './formats/android-key.js';
import { verifyAndroidSafetyNet } from './formats/android-safetynet.js';
import { verifyApple } from './formats/apple.js';
import { statementsOf } from './formats/compound.js';
import { verifyFidoU2f } from './formats/fido-u2f.js';
import type { AttestedPasskey, FormatVerifier, VerifiedStatement } from './formats/format.types.js';
import { verifyNone } from './formats/none.js';
import { verifyPacked } from './formats/packed.js';
import { verifyTpm } from './formats/tpm.js';
import { assertCertificatesCanBeRead } from './parser-checks.js';
import { attestationRejected } from './statement.js';

// SimpleWebAuthn's `verifyRegistrationResponse` cannot do this job. It takes its roots and metadata from
// settings that the whole process shares, downloads revocation lists from addresses that the client chose,
// and refuses an expired certificate, which this module must be able to record. Tests hold the verifiers
// below against it.

export type StatementWithFormat = VerifiedStatement & { format: string };

/** @see https://www.w3.org/TR/webauthn-3/#sctn-defined-attestation-formats */
const VERIFIER_BY_FORMAT = new Map<string, FormatVerifier>([
  ['none', verifyNone],
  ['packed', verifyPacked],
  ['fido-u2f', verifyFidoU2f],
  ['tpm', verifyTpm],
  ['android-key', verifyAndroidKey],
  ['android-safetynet', verifyAndroidSafetyNet],
  ['apple', verifyApple],
]);

/**
 * Checks that each statement is correct for its format and that its signature is valid. It does not check
 * whether the signer is trusted.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (steps 21 and 22)
 */
export function verifyStatements(
  object: AttestationObject,
  passkey: AttestedPasskey,
): StatementWithFormat[] {
  const statements = statementsOf(object);
  // An authenticator may send a new format together with an old one, for servers that know only the old one.
  const known = statements.filter(({ format }) => VERIFIER_BY_FORMAT.has(format));
  return (known.length > 0 ? known : statements).map((statement) => ({
    ...verifyStatement(statement, passkey),
    format: statement.format,
  }));
}

function verifyStatement(object: AttestationObject, passkey: AttestedPasskey): VerifiedStatement {
  const verify = VERIFIER_BY_FORMAT.get(object.format);
  if (!verify)
    throw attestationRejected(`the format ${quoteClientText(object.format)} is not supported`);
  try {
    return verify(object, passkey);
  } catch (error) {
    if (error instanceof PasskeyError) throw error;
    // A parser has thrown. Its message is not passed on, because it may contain the client's text.
    assertCertificatesCanBeRead();
    throw attestationRejected(`a part of its ${object.format} statement cannot be parsed`);
  }
}
