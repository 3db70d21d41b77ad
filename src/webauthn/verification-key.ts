import { createPublicKey, type KeyObject } from 'node:crypto';
import { ALGORITHM_IDS, ALGORITHMS } from '../crypto/algorithms.js';
import { toBase64Url } from '../crypto/base64.js';
import { setupError } from '../errors/setup-error.js';
import { readCborMap } from './authenticator-data.js';
import {
  ALGORITHM_LABEL,
  importKey,
  KEY_TYPE_LABEL,
  keyKindOf,
  unsupportedAlgorithm,
  type CoseKey,
} from './public-key.js';

/** A public key, with the settings that `node:crypto` needs to verify a signature with it. */
export interface VerificationKey {
  key: KeyObject;
  /** The hash function. It is `null` for Ed25519 and ML-DSA, which do their own hashing. */
  hash: string | null;
  /** Whether an RSA signature uses PSS padding instead of PKCS #1 v1.5. */
  usesPss: boolean;
}

/**
 * How COSE writes a key of ML-DSA, a post-quantum signature algorithm. The module never registers such a key,
 * but an app may pass one to `WebAuthnService.verifyAssertion`. Node 24 can read these keys, and Node 20
 * cannot.
 */
const ML_DSA = {
  type: 7,
  publicKeyLabel: -1,
  names: new Map<unknown, string>([
    [-48, 'ML-DSA-44'],
    [-49, 'ML-DSA-65'],
    [-50, 'ML-DSA-87'],
  ]),
};

/**
 * Reads a stored public key, which is in COSE, WebAuthn's format for keys. This is less strict than
 * `checkPublicKey` is in a registration, because an app may give `WebAuthnService` a key that other software
 * accepted. A damaged key is the server's fault and not the client's, so that error is not a `PasskeyError`.
 */
export function readVerificationKey(bytes: Uint8Array): VerificationKey {
  const cose = decodeCoseLeniently(bytes);
  const key = cose && (readCurveOrRsaKey(cose) ?? readMlDsaKey(cose));
  if (key) return key;
  const id = cose?.get(ALGORITHM_LABEL);
  if (typeof id === 'number' && !ALGORITHM_IDS.includes(id))
    throw unsupportedAlgorithm(id, ALGORITHM_IDS);
  throw setupError('could not check a signature, since the stored public key is damaged.');
}

/** Where a key should have a byte string, this also accepts an array of numbers, as SimpleWebAuthn does. */
function decodeCoseLeniently(bytes: Uint8Array): CoseKey | undefined {
  try {
    const cose = readCborMap(bytes, 'The public key');
    for (const [label, value] of cose)
      if (Array.isArray(value)) cose.set(label, Uint8Array.from(value, Number));
    return cose;
  } catch {
    return undefined;
  }
}

/**
 * For an elliptic-curve key, the algorithm that the key names only selects the hash function. It does not
 * have to match the key's curve. SimpleWebAuthn accepts such keys too.
 */
function readCurveOrRsaKey(cose: CoseKey): VerificationKey | undefined {
  const kind = keyKindOf(cose);
  const key = kind && importKey(cose, kind);
  if (!key) return undefined;
  if (kind === 'Ed25519') return { key, hash: null, usesPss: false };
  const algorithm = ALGORITHMS.find(({ id }) => id === cose.get(ALGORITHM_LABEL));
  if (!algorithm || (kind === 'RSA' && algorithm.key !== 'RSA')) return undefined;
  return { key, hash: algorithm.hash, usesPss: kind === 'RSA' && algorithm.name.startsWith('PS') };
}

function readMlDsaKey(cose: CoseKey): VerificationKey | undefined {
  const alg = ML_DSA.names.get(cose.get(ALGORITHM_LABEL));
  const bytes = cose.get(ML_DSA.publicKeyLabel);
  if (cose.get(KEY_TYPE_LABEL) !== ML_DSA.type || !alg || !(bytes instanceof Uint8Array))
    return undefined;
  try {
    const key = createPublicKey({
      format: 'jwk',
      key: { kty: 'AKP', alg, pub: toBase64Url(bytes) },
    });
    return { key, hash: null, usesPss: false };
  } catch {
    return undefined;
  }
}
