import { createPublicKey, type KeyObject } from 'node:crypto';
import { fromBER, ObjectIdentifier, Sequence } from 'asn1js';
import { ALGORITHM_IDS, isMissingFromNode } from '../crypto/algorithms.js';
import { toBase64Url } from '../crypto/base64.js';
import { pemBlocks } from '../crypto/pem.js';
import { malformed } from './credential.js';
import { checkPublicKey, toCoseKey, unsupportedAlgorithm } from './public-key.js';

/** The COSE number of each size of ML-DSA, by the object identifier that a PEM key has for it. */
const ML_DSA_BY_OID = new Map([
  ['2.16.840.1.101.3.4.3.17', -48],
  ['2.16.840.1.101.3.4.3.18', -49],
  ['2.16.840.1.101.3.4.3.19', -50],
]);

/** U2F writes a key as this prefix and the two coordinates of a point on P-256. No COSE key begins so. */
const U2F_KEY = { prefix: 0x04, coordinateBytes: 32 };

/**
 * Checks a public key that another system stored, as COSE bytes, PEM text or the bytes of a U2F key, and
 * returns it in COSE.
 */
export function readImportedKey(
  key: Uint8Array | string,
  algorithmId?: number,
): { cose: Uint8Array; algorithm: number } {
  const cose = convertToCose(key, algorithmId);
  return {
    cose,
    algorithm: checkPublicKey(cose, algorithmId === undefined ? ALGORITHM_IDS : [algorithmId]),
  };
}

function convertToCose(key: Uint8Array | string, algorithmId: number | undefined): Uint8Array {
  if (typeof key === 'string') return toCoseKey(readPem(key), algorithmId);
  const isU2fKey = key[0] === U2F_KEY.prefix && key.length === 1 + 2 * U2F_KEY.coordinateBytes;
  return isU2fKey ? toCoseKey(readU2fKey(key), algorithmId) : key;
}

function readU2fKey(bytes: Uint8Array): KeyObject {
  const x = toBase64Url(bytes.subarray(1, -U2F_KEY.coordinateBytes));
  const y = toBase64Url(bytes.subarray(-U2F_KEY.coordinateBytes));
  try {
    return createPublicKey({ format: 'jwk', key: { kty: 'EC', crv: 'P-256', x, y } });
  } catch {
    throw malformed('The public key is not a valid P-256 key.');
  }
}

function readPem(text: string): KeyObject {
  const [pem = ''] = pemBlocks(text);
  try {
    const key = createPublicKey(pem);
    // The export is only a test. It throws for a kind of key that has no JWK form, which `toCoseKey` needs.
    key.export({ format: 'jwk' });
    return key;
  } catch {
    // A Node that lacks ML-DSA reports such a key as damaged, which would hide the real cause.
    const id = ML_DSA_BY_OID.get(algorithmOidOf(pem));
    if (id !== undefined && isMissingFromNode(id)) throw unsupportedAlgorithm(id, ALGORITHM_IDS);
    throw malformed('The public key is not a PEM key of a kind that WebAuthn uses.');
  }
}

/** A PEM public key begins with the identifier of its algorithm (RFC 5280, section 4.1). */
function algorithmOidOf(pem: string): string {
  const firstIn = (element: unknown) =>
    element instanceof Sequence ? element.valueBlock.value[0] : undefined;
  try {
    const { result } = fromBER(Buffer.from(pem.replace(/-----[A-Z ]+-----/g, ''), 'base64'));
    const oid = firstIn(firstIn(result));
    return oid instanceof ObjectIdentifier ? oid.getValue() : '';
  } catch {
    return '';
  }
}
