import { hash } from 'node:crypto';
import type { AttestationObject } from '../../authenticator-data.js';
import {
  attestationRejected,
  readCertificateChain,
  readSafetyNetResponse,
  statementField,
} from '../statement.js';
import type { AttestedPasskey, VerifiedStatement } from './format.types.js';
import { attestedData, requireLeaf } from './leaf-checks.js';

const SAFETYNET_SIGNER = 'attest.android.com';
const MAX_AGE_MS = 60_000;

/**
 * Verifies an `android-safetynet` statement, in which Google's SafetyNet service vouches for an older Android
 * phone.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-android-safetynet-attestation
 */
export function verifyAndroidSafetyNet(
  object: AttestationObject,
  passkey: AttestedPasskey,
): VerifiedStatement {
  if (!statementField(object, 'ver')) throw attestationRejected('its field ver is missing');
  const chain = readCertificateChain(object);
  const leaf = requireLeaf(chain);
  const response = readSafetyNetResponse(object);
  if (!response.isSignedBy(leaf)) throw attestationRejected('its signature is wrong');
  if (leaf.parsed.subjectName.getField('CN').at(-1) !== SAFETYNET_SIGNER)
    throw attestationRejected(`its signer is not ${SAFETYNET_SIGNER}`);

  const { nonce, ctsProfileMatch, timestampMs } = response.readPayload();
  if (nonce !== hash('sha256', attestedData(object, passkey), 'base64'))
    throw attestationRejected('its nonce is not for this registration');
  if (ctsProfileMatch !== true)
    throw attestationRejected('SafetyNet does not vouch for the integrity of the device');
  if (!isWithinLastMinute(timestampMs))
    throw attestationRejected('its time is not within the last minute');
  return { type: 'basic', chain };
}

function isWithinLastMinute(timeMs: unknown): boolean {
  const now = Date.now();
  return typeof timeMs === 'number' && now - MAX_AGE_MS <= timeMs && timeMs <= now;
}
