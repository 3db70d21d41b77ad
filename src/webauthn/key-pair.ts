import {
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  type ED25519KeyPairOptions,
  type KeyObject,
} from 'node:crypto';

const AS_PEM: ED25519KeyPairOptions<'pem', 'pem'> = {
  publicKeyEncoding: { type: 'spki', format: 'pem' },
  privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
};

const GENERATORS = {
  ES256: () => generateKeyPairSync('ec', { namedCurve: 'P-256', ...AS_PEM }),
  RS256: () => generateKeyPairSync('rsa', { modulusLength: 2048, ...AS_PEM }),
  EdDSA: () => generateKeyPairSync('ed25519', AS_PEM),
};

/**
 * Generates a key pair. The keys are generated as PEM text and then imported, because Node 20 can deadlock
 * when it exports a directly generated `KeyObject` as a JWK (JSON Web Key).
 */
export function newKeyPair(algorithm: keyof typeof GENERATORS = 'ES256'): {
  publicKey: KeyObject;
  privateKey: KeyObject;
} {
  const { publicKey, privateKey } = GENERATORS[algorithm]();
  return { publicKey: createPublicKey(publicKey), privateKey: createPrivateKey(privateKey) };
}
