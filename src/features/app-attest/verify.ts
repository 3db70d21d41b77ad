import { createHash, createPublicKey, verify, type KeyObject } from 'node:crypto';
import { isDate, isUint8Array } from 'node:util/types';
import { PasskeyError } from '../../core/errors/passkey.error.js';
import { certificates } from '../../core/options/attestation-policy.js';
import { appleAppId } from '../../core/options/native-app-options.js';
import { flag, invalid, oneOf } from '../../core/options/readers.js';
import { Certificate, verifyChain } from '../../core/webauthn/attestation/certificate.js';
import { hasAppleNonceFor } from '../../core/webauthn/attestation/formats/apple.js';
import { statementsOf } from '../../core/webauthn/attestation/formats/compound.js';
import {
  attestationRejected,
  readCertificateChain,
  statementField,
} from '../../core/webauthn/attestation/statement.js';
import { readAttestationObject, readCborMap } from '../../core/webauthn/authenticator-data.js';
import { malformed, MAX_BYTES } from '../../core/webauthn/credential.js';
import { APPLE_ROOT } from './apple-root.js';
import { describeBuild, findBuildProblem, readBuildPolicy, type AppBuild } from './build-policy.js';
import { announcesExtensions, readExtensions } from './extensions.js';
import { hasMacProtection, isFromMac } from './mac-protection.js';
import type { AppAssertionInput, AppAttestation, AppAttestationInput } from './verify.types.js';

// With App Attest, an iOS app proves that it is a genuine copy on a genuine Apple device. It registers a key
// once with an "attestation", which is Apple's signed statement about the key. After that, it signs each
// request with the key, and that signature is an "assertion". This file follows the steps of Apple's article
// "Validating apps that connect to your server".

/**
 * Apple names the environment in the AAGUID field, where WebAuthn has the id of the authenticator's model.
 * Its article "Preparing to use the App Attest service" gives the second name for development.
 */
const AAGUIDS_BY_ENVIRONMENT = {
  development: ['appattestdevelop', 'appattestsandbox'],
  production: ['appattest\0\0\0\0\0\0\0'],
};
/**
 * Where each field starts in the authenticator data, whose first 32 bytes are the hash of the app id. A
 * WebAuthn parser cannot read this data, because Apple does not set the flags in it as WebAuthn requires.
 */
const OFFSETS = { counter: 33, aaguid: 37, idLength: 53, id: 55 };
/**
 * Where the extensions start. In an attestation they follow the key's id (32 bytes) and the key (77 bytes).
 * In an assertion they follow the counter.
 */
const EXTENSIONS_OFFSETS = { attestation: OFFSETS.id + 32 + 77, assertion: OFFSETS.counter + 4 };
const MAX_RECEIPT_BYTES = 16 * 1024;

export const environment = oneOf(['development', 'production']);

export function sha256(...parts: (Uint8Array | string)[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest();
}

/**
 * Verifies that a key belongs to a genuine copy of your iOS app. It needs no Nest app and no database. Your
 * code must check that the challenge behind `clientDataHash` is fresh, and is used only once.
 *
 * @throws `PasskeyError` if the function refuses the attestation.
 * @example
 * ```ts
 * const { publicKey, receipt } = verifyAppAttestation({
 *   attestation: Buffer.from(body.attestation, 'base64'),
 *   keyId: Buffer.from(body.key_id, 'base64'),
 *   clientDataHash,
 *   appId: 'ABCDE12345.com.acme.app',
 *   environment: 'production',
 * });
 * ```
 */
export function verifyAppAttestation(input: AppAttestationInput): AppAttestation {
  const { now = new Date(), macOnly = false, dangerouslyTrustRoot: root = APPLE_ROOT } = input;
  if (!isDate(now)) invalid('now', 'must be a Date');
  const expectedEnvironment = environment(input.environment, 'environment');
  const appIdHash = sha256(appleAppId(input.appId, 'appId'));
  const isMacOnly = flag(macOnly, 'macOnly');
  const policy = readBuildPolicy(input);
  const keyId = requireBytes(input.keyId, 'keyId');

  const object = readAttestationObject(requireBytes(input.attestation, 'attestation'));
  if (object.format !== 'apple-appattest')
    throw attestationRejected('its format is not apple-appattest');
  const data = Buffer.from(object.authData);
  const receipt = statementField(object, 'receipt');
  const chain = readCertificateChain(object);
  if (data.length < OFFSETS.id) throw malformed('The authenticator data is cut short.');
  if (!isUint8Array(receipt) || receipt.length > MAX_RECEIPT_BYTES)
    throw attestationRejected(`it needs a receipt of at most ${MAX_RECEIPT_BYTES} bytes`);

  const roots = certificates(root, 'dangerouslyTrustRoot').map((pem) => new Certificate(pem));
  const [leaf] = chain;
  const { path, problem } = verifyChain(chain, roots, now.getTime());
  if (problem || !leaf) throw attestationRejected(`it is not Apple's, as ${String(problem)}`);

  const clientDataHash = requireBytes(input.clientDataHash, 'clientDataHash');
  if (!hasAppleNonceFor(leaf, Buffer.concat([data, clientDataHash])))
    throw attestationRejected('it was made for another clientDataHash');
  if ((isMacOnly || isFromMac(leaf)) && !hasMacProtection(leaf))
    throw attestationRejected(
      'it is not from a Mac with System Integrity Protection and Full Security on',
    );
  const credentialId = data.subarray(OFFSETS.id, OFFSETS.id + data.readUInt16BE(OFFSETS.idLength));
  if (!keyIdOf(leaf.publicKey)?.equals(keyId) || !credentialId.equals(keyId))
    throw attestationRejected('it is for another key id');
  if (!data.subarray(0, 32).equals(appIdHash))
    throw attestationRejected('it is for another app id');
  if (data.readUInt32BE(OFFSETS.counter) !== 0) throw attestationRejected('its counter is not 0');
  const aaguid = data.toString('latin1', OFFSETS.aaguid, OFFSETS.idLength);
  if (!AAGUIDS_BY_ENVIRONMENT[expectedEnvironment].includes(aaguid))
    throw attestationRejected(`it is not from the ${expectedEnvironment} environment`);

  const extensions = readExtensions(data, EXTENSIONS_OFFSETS.attestation);
  const buildProblem = findBuildProblem(extensions, policy);
  if (buildProblem) throw attestationRejected(buildProblem);

  return {
    ...describeBuild(extensions),
    publicKey: new Uint8Array(leaf.publicKey.export({ type: 'spki', format: 'der' })),
    receipt: new Uint8Array(receipt),
    certificates: path.map(({ node }) => node.toString()),
  };
}

/**
 * Verifies that a registered key of your iOS app signed `clientDataHash`. Your code must check that the
 * returned `counter` is higher than the key's last one, and that the challenge is fresh and is used only
 * once.
 *
 * @returns The app's build, and how many assertions the key has made.
 * @throws `PasskeyError` if the function refuses the assertion.
 * @example
 * ```ts
 * const { counter } = verifyAppAssertion({
 *   assertion: Buffer.from(body.assertion, 'base64'),
 *   clientDataHash,
 *   publicKey,
 *   appId: 'ABCDE12345.com.acme.app',
 * });
 * ```
 */
export function verifyAppAssertion(input: AppAssertionInput): { counter: number } & AppBuild {
  const policy = readBuildPolicy(input);
  const appIdHash = sha256(appleAppId(input.appId, 'appId'));
  const assertion = readCborMap(requireBytes(input.assertion, 'assertion'), 'The assertion');
  const signature = assertion.get('signature');
  const authData = assertion.get('authenticatorData');
  if (!isUint8Array(signature) || !isUint8Array(authData) || authData.length < OFFSETS.aaguid)
    throw malformed('The assertion must hold a signature and whole authenticator data.');

  const data = Buffer.from(authData);
  const nonce = sha256(data, requireBytes(input.clientDataHash, 'clientDataHash'));
  if (
    !verify('sha256', nonce, readPublicKey(requireBytes(input.publicKey, 'publicKey')), signature)
  )
    throw new PasskeyError(
      'invalid_signature',
      'The assertion was not made by this key for this client data.',
    );
  if (!data.subarray(0, 32).equals(appIdHash))
    throw new PasskeyError('rp_id_mismatch', 'The assertion is for another app id.');
  const counter = data.readUInt32BE(OFFSETS.counter);
  if (counter === 0)
    throw new PasskeyError('counter_regressed', "An assertion's counter starts at 1.");

  const extensions = readExtensions(data, EXTENSIONS_OFFSETS.assertion);
  const buildProblem = findBuildProblem(extensions, policy);
  if (buildProblem) throw assertionRefused(buildProblem);
  // Nothing in the signed bytes marks where the authenticator data ends and `clientDataHash` starts. So on an
  // older system, a changed app could put extensions of its own in front of its hash. It cannot set the flag.
  if (policy.requireExtensions && !announcesExtensions(data))
    throw assertionRefused('its flags do not announce its extensions');
  return { counter, ...describeBuild(extensions) };
}

/**
 * Returns the certificates (the field `x5c`) of an App Attest or WebAuthn attestation object, as PEM. The
 * first is the device's own certificate. The function does not verify them. For the format `compound`, it
 * returns those of the first statement that has any.
 *
 * @example
 * ```ts
 * const [leaf] = attestationCertificates(Buffer.from(body.attestation, 'base64'));
 * ```
 */
export function attestationCertificates(attestationObject: Uint8Array): string[] {
  const object = readAttestationObject(requireBytes(attestationObject, 'attestationObject'));
  const statements = statementsOf(object);
  const chain = statements.map(readCertificateChain).find(({ length }) => length > 0) ?? [];
  return chain.map(({ node }) => node.toString());
}

function assertionRefused(reason: string): PasskeyError {
  return new PasskeyError('policy_refused', `The assertion is refused: ${reason}.`);
}

function requireBytes(value: unknown, name: string): Buffer {
  if (isUint8Array(value) && value.length <= MAX_BYTES.attestationObject) return Buffer.from(value);
  throw malformed(
    `${name} must be a Uint8Array of at most ${MAX_BYTES.attestationObject} bytes; decode base64 first.`,
  );
}

/**
 * Computes a key's id as Apple does: the SHA-256 hash of the byte 4 and the key's two coordinates (the
 * "uncompressed point"). Returns `undefined` if the key is not on the curve P-256.
 */
function keyIdOf(key: KeyObject): Buffer | undefined {
  if (key.asymmetricKeyDetails?.namedCurve !== 'prime256v1') return undefined;
  const { x = '', y = '' } = key.export({ format: 'jwk' });
  return sha256(Buffer.of(4), Buffer.from(x, 'base64url'), Buffer.from(y, 'base64url'));
}

function readPublicKey(der: Buffer): KeyObject {
  try {
    const key = createPublicKey({ key: der, format: 'der', type: 'spki' });
    if (keyIdOf(key)) return key;
  } catch {
    // Bytes that are not a key get the same error, below, as a key of the wrong kind.
  }
  throw malformed('publicKey must be a P-256 key, as SPKI DER.');
}
