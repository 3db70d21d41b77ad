import type { AttestationObject } from '../../authenticator-data.js';
import { readVerificationKey } from '../../verification-key.js';
import type { Certificate } from '../certificate.js';
import { attestationRejected, readCertificateChain, statementField } from '../statement.js';
import type { AttestedPasskey, VerifiedStatement } from './format.types.js';
import {
  attestedData,
  checkLeafIsForAuthenticator,
  checkSignature,
  requireLeaf,
  signingKeyOf,
} from './leaf-checks.js';

/**
 * Verifies a `packed` statement, which is what most security keys send.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-packed-attestation
 */
export function verifyPacked(
  object: AttestationObject,
  passkey: AttestedPasskey,
): VerifiedStatement {
  const x5c = statementField(object, 'x5c');
  if (x5c === undefined || x5c === null) return verifySelfAttestation(object, passkey);
  const chain = readCertificateChain(object);
  const leaf = requireLeaf(chain);
  const key = signingKeyOf(leaf, statementField(object, 'alg'));
  checkSignature(object, key, attestedData(object, passkey));
  checkLeafIsForAuthenticator(leaf, passkey);
  checkSubject(leaf);
  return { type: 'uncertain', chain };
}

/** In a self attestation, the passkey's own key signs the statement. That proves nothing about the model. */
function verifySelfAttestation(
  object: AttestationObject,
  passkey: AttestedPasskey,
): VerifiedStatement {
  if (statementField(object, 'alg') !== passkey.algorithm)
    throw attestationRejected("a self attestation must use its key's algorithm");
  checkSignature(object, readVerificationKey(passkey.publicKey), attestedData(object, passkey));
  return { type: 'self', chain: [] };
}

/** @see https://www.w3.org/TR/webauthn-3/#sctn-packed-attestation-cert-requirements */
function checkSubject({ parsed: { subjectName } }: Certificate): void {
  const field = (name: string) => subjectName.getField(name).at(-1) ?? '';
  if (field('OU') !== 'Authenticator Attestation')
    throw attestationRejected('its certificate\'s OU is not "Authenticator Attestation"');
  if (field('C').length !== 2 || !field('O') || !field('CN'))
    throw attestationRejected('its certificate needs a country of two letters, an O and a CN');
}
