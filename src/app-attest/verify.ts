import { createHash, createPublicKey, verify, type KeyObject } from 'node:crypto';
import { isDate, isUint8Array } from 'node:util/types';
import { PasskeyError } from '../errors/passkey.error.js';
import { certificates } from '../options/attestation-policy.js';
import { appleAppId } from '../options/native-app-options.js';
import { invalid, oneOf } from '../options/readers.js';
import { Certificate, chainProblem } from '../webauthn/attestation/certificate.js';
import { chainOf, fieldOf, rejected } from '../webauthn/attestation/statement.js';
import { readAttestationObject, readCborMap } from '../webauthn/authenticator-data.js';
import { malformed, MAX_BYTES } from '../webauthn/credential.js';
import { APPLE_ROOT } from './apple-root.js';

// The steps of Apple's "Validating apps that connect to your server".

export interface AppAttestationInput {
  /** What `attestKey` gave. */
  attestation: Uint8Array;
  /** What `generateKey` gave, decoded from base64. */
  keyId: Uint8Array;
  /** What the app passed to `attestKey`. It is not hashed again. */
  clientDataHash: Uint8Array;
  /** `TEAMID.bundle.id` */
  appId: string;
  environment: 'development' | 'production';
  /** @default the present */
  now?: Date;
  /** For tests: a PEM root in place of Apple's. Whoever has its key passes as a genuine app. */
  dangerouslyTrustRoot?: string;
}

export interface AppAttestation {
  /** As SPKI DER. */
  publicKey: Uint8Array;
  /** For Apple's fraud metric. It is not verified here. */
  receipt: Uint8Array;
  /** As PEM, leaf first. */
  certificates: string[];
}

export interface AppAssertionInput {
  /** What `generateAssertion` gave. */
  assertion: Uint8Array;
  clientDataHash: Uint8Array;
  /** As SPKI DER. */
  publicKey: Uint8Array;
  appId: string;
}

const NONCE_EXTENSION = '1.2.840.113635.100.8.2';
/** The DER of `SEQUENCE { [1] OCTET STRING }` around 32 bytes, which has no other encoding. */
const NONCE_HEADER = Buffer.from('3024a1220420', 'hex');
const AAGUIDS = { development: 'appattestdevelop', production: 'appattest\0\0\0\0\0\0\0' };
/** Offsets in the authenticator data. Apple's flags do not follow WebAuthn's, so no parser fits. */
const AT = { counter: 33, aaguid: 37, idLength: 53, id: 55 };
const MAX_RECEIPT_BYTES = 16 * 1024;

export const environment = oneOf(['development', 'production']);

export function sha256(...parts: (Uint8Array | string)[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest();
}

/** Verifies that a key belongs to a genuine copy of the app. A refusal is a `PasskeyError`. */
export function verifyAppAttestation(input: AppAttestationInput): AppAttestation {
  const { now = new Date(), dangerouslyTrustRoot: root = APPLE_ROOT } = input;
  if (!isDate(now)) invalid('now', 'must be a Date');
  const wanted = environment(input.environment, 'environment');
  const appIdHash = sha256(appleAppId(input.appId, 'appId'));
  const keyId = bytesOf(input.keyId, 'keyId');

  const object = readAttestationObject(bytesOf(input.attestation, 'attestation'));
  if (object.format !== 'apple-appattest') throw rejected('its format is not apple-appattest');
  const [data, receipt, chain] = [
    Buffer.from(object.authData),
    fieldOf(object, 'receipt'),
    chainOf(object),
  ];
  if (data.length < AT.id) throw malformed('The authenticator data is cut short.');
  if (!isUint8Array(receipt) || receipt.length > MAX_RECEIPT_BYTES)
    throw rejected(`it needs a receipt of at most ${MAX_RECEIPT_BYTES} bytes`);

  const roots = certificates(root, 'dangerouslyTrustRoot').map((pem) => new Certificate(pem));
  const [leaf] = chain;
  const problem = chainProblem(chain, roots, now.getTime());
  if (problem || !leaf) throw rejected(`it is not Apple's, as ${String(problem)}`);

  const nonce = sha256(data, bytesOf(input.clientDataHash, 'clientDataHash'));
  if (!leaf.extension(NONCE_EXTENSION)?.equals(Buffer.concat([NONCE_HEADER, nonce])))
    throw rejected('it was made for another clientDataHash');
  const credentialId = data.subarray(AT.id, AT.id + data.readUInt16BE(AT.idLength));
  if (!idOf(leaf.publicKey)?.equals(keyId) || !credentialId.equals(keyId))
    throw rejected('it is for another key id');
  if (!data.subarray(0, 32).equals(appIdHash)) throw rejected('it is for another app id');
  if (data.readUInt32BE(AT.counter) !== 0) throw rejected('its counter is not 0');
  if (data.toString('latin1', AT.aaguid, AT.idLength) !== AAGUIDS[wanted])
    throw rejected(`it is not from the ${wanted} environment`);

  return {
    publicKey: new Uint8Array(leaf.publicKey.export({ type: 'spki', format: 'der' })),
    receipt: new Uint8Array(receipt),
    certificates: chain.map(({ node }) => node.toString()),
  };
}

/** Verifies an assertion. That the counter rose, and the challenge was fresh, is the caller's to check. */
export function verifyAppAssertion(input: AppAssertionInput): { counter: number } {
  const appIdHash = sha256(appleAppId(input.appId, 'appId'));
  const assertion = readCborMap(bytesOf(input.assertion, 'assertion'), 'The assertion');
  const [signature, authData] = [assertion.get('signature'), assertion.get('authenticatorData')];
  if (!isUint8Array(signature) || !isUint8Array(authData) || authData.length < AT.aaguid)
    throw malformed('The assertion must hold a signature and whole authenticator data.');

  const data = Buffer.from(authData);
  const nonce = sha256(data, bytesOf(input.clientDataHash, 'clientDataHash'));
  if (!verify('sha256', nonce, readKey(bytesOf(input.publicKey, 'publicKey')), signature))
    throw new PasskeyError(
      'invalid_signature',
      'The assertion was not made by this key for this client data.',
    );
  if (!data.subarray(0, 32).equals(appIdHash))
    throw new PasskeyError('rp_id_mismatch', 'The assertion is for another app id.');
  const counter = data.readUInt32BE(AT.counter);
  if (counter === 0)
    throw new PasskeyError('counter_regressed', "An assertion's counter starts at 1.");
  return { counter };
}

/** The `x5c` certificates of an App Attest or WebAuthn attestation object, as PEM, leaf first, unverified. */
export function attestationCertificates(attestationObject: Uint8Array): string[] {
  const object = readAttestationObject(bytesOf(attestationObject, 'attestationObject'));
  return chainOf(object).map(({ node }) => node.toString());
}

function bytesOf(value: unknown, name: string): Buffer {
  if (isUint8Array(value) && value.length <= MAX_BYTES.attestationObject) return Buffer.from(value);
  throw malformed(
    `${name} must be a Uint8Array of at most ${MAX_BYTES.attestationObject} bytes; decode base64 first.`,
  );
}

/** The hash of a P-256 key's uncompressed point. */
function idOf(key: KeyObject): Buffer | undefined {
  if (key.asymmetricKeyDetails?.namedCurve !== 'prime256v1') return undefined;
  const { x = '', y = '' } = key.export({ format: 'jwk' });
  return sha256(Buffer.of(4), Buffer.from(x, 'base64url'), Buffer.from(y, 'base64url'));
}

function readKey(der: Buffer): KeyObject {
  try {
    const key = createPublicKey({ key: der, format: 'der', type: 'spki' });
    if (idOf(key)) return key;
  } catch {
    // Refused below.
  }
  throw malformed('publicKey must be a P-256 key, as SPKI DER.');
}
