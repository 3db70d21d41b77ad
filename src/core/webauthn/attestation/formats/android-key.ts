import type { AttestationObject } from '../../authenticator-data.js';
import { attestationRejected, readCertificateChain, statementField } from '../statement.js';
import { readAndroidKeyDescription } from './android-key-description.js';
import type { AttestedPasskey, VerifiedStatement } from './format.types.js';
import {
  attestedData,
  checkLeafHoldsPasskey,
  checkSignature,
  requireLeaf,
  signingKeyOf,
} from './leaf-checks.js';

// The values of Android's constants `KM_ORIGIN_GENERATED` and `KM_PURPOSE_SIGN`.
const ORIGIN_GENERATED = 0;
const PURPOSE_SIGN = 2;

/**
 * Verifies an `android-key` statement, which proves that Android's key store holds the passkey.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-android-key-attestation
 */
export function verifyAndroidKey(
  object: AttestationObject,
  passkey: AttestedPasskey,
): VerifiedStatement {
  const chain = readCertificateChain(object);
  const leaf = requireLeaf(chain);
  const key = signingKeyOf(leaf, statementField(object, 'alg'));
  checkSignature(object, key, attestedData(object, passkey));
  checkLeafHoldsPasskey(leaf, passkey);

  const { challenge, isForAllApplications, origins, purposes } = readAndroidKeyDescription(leaf);
  if (!challenge.equals(passkey.clientDataHash))
    throw attestationRejected("its certificate's challenge is not for this registration");
  if (isForAllApplications) throw attestationRejected('every app on the device may use the key');
  // A key that was imported into the device also exists somewhere else.
  if (
    origins.some((origin) => origin !== ORIGIN_GENERATED) ||
    purposes.some((purpose) => !purpose.includes(PURPOSE_SIGN))
  )
    throw attestationRejected('the key was not generated on the device for signing');
  // The standard demands both values, but its own test vector has neither. So such a key may register, and
  // is never trusted.
  const problem =
    origins.length === 0 || purposes.length === 0
      ? 'its certificate does not say that the key was generated on the device for signing'
      : undefined;
  return { type: 'basic', chain, problem };
}
