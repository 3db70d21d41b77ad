import {
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  type ED25519KeyPairOptions,
  type KeyObject,
} from 'node:crypto';
import { ALGORITHMS, isMissingFromNode, NODE_LACKS_ML_DSA } from '../crypto/algorithms.js';
import { setupError } from '../errors/setup-error.js';

const AS_PEM: ED25519KeyPairOptions<'pem', 'pem'> = {
  publicKeyEncoding: { type: 'spki', format: 'pem' },
  privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
};

/** The types of Node 20 do not know ML-DSA. It takes the same options as Ed25519. */
const generateMlDsa = (type: string) => generateKeyPairSync(type as 'ed25519', AS_PEM);

const GENERATORS = {
  ES256: () => generateKeyPairSync('ec', { namedCurve: 'P-256', ...AS_PEM }),
  RS256: () => generateKeyPairSync('rsa', { modulusLength: 2048, ...AS_PEM }),
  EdDSA: () => generateKeyPairSync('ed25519', AS_PEM),
  Ed448: () => generateKeyPairSync('ed448', AS_PEM),
  'ML-DSA-44': () => generateMlDsa('ml-dsa-44'),
  'ML-DSA-65': () => generateMlDsa('ml-dsa-65'),
  'ML-DSA-87': () => generateMlDsa('ml-dsa-87'),
};

/**
 * Generates a key pair. The keys are generated as PEM text and then imported, because Node 20 can deadlock
 * when it exports a directly generated `KeyObject` as a JWK (JSON Web Key).
 */
export function newKeyPair(algorithm: keyof typeof GENERATORS = 'ES256'): {
  publicKey: KeyObject;
  privateKey: KeyObject;
} {
  if (ALGORITHMS.some(({ id, name }) => name === algorithm && isMissingFromNode(id)))
    throw setupError(`cannot create an ${algorithm} key, since ${NODE_LACKS_ML_DSA}.`);
  const { publicKey, privateKey } = GENERATORS[algorithm]();
  return { publicKey: createPublicKey(publicKey), privateKey: createPrivateKey(privateKey) };
}
