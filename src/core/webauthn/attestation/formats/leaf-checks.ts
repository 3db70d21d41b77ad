import type { KeyObject } from 'node:crypto';
import { convertAAGUIDToString, getCertificateInfo } from '@simplewebauthn/server/helpers';
import { ALGORITHMS } from '../../../crypto/algorithms.js';
import type { AttestationObject } from '../../authenticator-data.js';
import { toCoseKey } from '../../public-key.js';
import { isSignedWithKey } from '../../signature.js';
import { readVerificationKey, type VerificationKey } from '../../verification-key.js';
import { AAGUID_EXTENSION, type Certificate } from '../certificate.js';
import { attestationRejected, statementBytes } from '../statement.js';
import type { AttestedPasskey } from './format.types.js';

// The checks that several formats make on the "leaf", the first certificate of a statement's chain.

/** How DER starts a string of 16 bytes, in hex. */
const DER_PREFIX_OF_AAGUID = '0410';
const AAGUID_BYTES = 16;
/** A certificate of version 3 has this number in its `version` field. */
const X509_VERSION_3 = 2;

/** What most formats sign: the authenticator data, followed by the hash of the client data. */
export function attestedData({ authData }: AttestationObject, passkey: AttestedPasskey): Buffer {
  return Buffer.concat([authData, passkey.clientDataHash]);
}

export function requireLeaf([leaf]: Certificate[]): Certificate {
  if (!leaf) throw attestationRejected('it has no certificate in x5c');
  return leaf;
}

/** Prepares the leaf's key for the algorithm that the statement names, which is a COSE number. */
export function signingKeyOf({ publicKey }: Certificate, algorithmId: unknown): VerificationKey {
  const algorithm = ALGORITHMS.find(({ id }) => id === algorithmId);
  const key = algorithm && fitKeyToAlgorithm(publicKey, algorithm);
  if (!key) throw attestationRejected("its alg is unknown, or does not fit its certificate's key");
  return key;
}

function fitKeyToAlgorithm(
  key: KeyObject,
  { id, name, hash }: (typeof ALGORITHMS)[number],
): VerificationKey | undefined {
  try {
    // In COSE, ES256, ES384 and ES512 only choose the hash function, and work with any of the three curves.
    if (key.asymmetricKeyType === 'ec' && name.startsWith('ES'))
      return { ...readVerificationKey(toCoseKey(key)), hash };
    return readVerificationKey(toCoseKey(key, id));
  } catch {
    return undefined;
  }
}

/** Checks that the statement's field `sig` is a signature of `data`. */
export function checkSignature(
  object: AttestationObject,
  key: VerificationKey,
  data: Buffer,
): void {
  if (!isSignedWithKey(key, data, statementBytes(object, 'sig')))
    throw attestationRejected('its signature is wrong');
}

/** In some formats, the leaf is a certificate for the passkey's own key. */
export function checkLeafHoldsPasskey(leaf: Certificate, { publicKey }: AttestedPasskey): void {
  const { key } = readVerificationKey(publicKey);
  // The types are compared first, because `equals` leaves an error behind in OpenSSL if they differ.
  if (key.asymmetricKeyType !== leaf.publicKey.asymmetricKeyType || !key.equals(leaf.publicKey))
    throw attestationRejected("its certificate is not for the passkey's key");
}

/** The formats `packed` and `tpm` both ask this of their leaf. */
export function checkLeafIsForAuthenticator(leaf: Certificate, { aaguid }: AttestedPasskey): void {
  const { version, basicConstraintsCA } = getCertificateInfo(new Uint8Array(leaf.node.raw));
  if (version !== X509_VERSION_3) throw attestationRejected('its certificate is not of version 3');
  if (basicConstraintsCA) throw attestationRejected('its certificate is that of an authority');
  if (leaf.extension(AAGUID_EXTENSION) && certifiedAaguidOf(leaf) !== aaguid)
    throw attestationRejected('its certificate is for another AAGUID');
}

/** Returns the model that the vendor has written into the certificate, if it has a well-formed one. */
export function certifiedAaguidOf(leaf: Certificate): string | undefined {
  const der = leaf.extension(AAGUID_EXTENSION);
  const isWellFormed =
    der?.toString('hex', 0, 2) === DER_PREFIX_OF_AAGUID && der.length === 2 + AAGUID_BYTES;
  return isWellFormed ? convertAAGUIDToString(new Uint8Array(der.subarray(2))) : undefined;
}
