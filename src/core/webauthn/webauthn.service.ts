import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { convertAAGUIDToString } from '@simplewebauthn/server/helpers';
import { ALGORITHM_IDS } from '../crypto/algorithms.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { attestationPolicy } from '../options/attestation-policy.js';
import { verifyAttestation } from './attestation/attestation.js';
import type { Attestation } from './attestation/attestation.types.js';
import {
  readAttestationObject,
  readAuthenticatorData,
  type AuthenticatorData,
} from './authenticator-data.js';
import { checkAuthenticatorData, checkClientData } from './checks.js';
import { Assertion, malformed, NewCredential, type Credential } from './credential.js';
import { checkPublicKey } from './public-key.js';
import { isSignedBy } from './signature.js';
import type {
  Expected,
  ExpectedRegistration,
  VerifiedAssertion,
  VerifiedCeremony,
  VerifiedRegistration,
} from './webauthn.types.js';

/**
 * Verifies what a browser sends when a user registers a passkey or authenticates with one. The service keeps
 * no state, and needs no Nest app, database or network.
 *
 * Your code must make sure that each challenge is used only once. It must also compare an assertion's
 * `counter` and `userHandle` with the values that it has stored. `PasskeyCeremonies` does all of that for
 * you.
 *
 * @example
 * ```ts
 * const webauthn = new WebAuthnService();
 * const site = { rpId: 'acme.example', origins: ['https://acme.example'] };
 *
 * const { publicKey } = await webauthn.verifyRegistration(credential, { ...site, challenge });
 *
 * // Later, when the user signs in with a new challenge:
 * const expected = { ...site, challenge: loginChallenge };
 * const { counter } = await webauthn.verifyAssertion(assertion, expected, { publicKey });
 * ```
 */
@Injectable()
export class WebAuthnService {
  /**
   * Verifies a new passkey, and returns what you need to store. Your code must still check that no user has
   * registered the same `credentialId`.
   *
   * @param credential - What `credential.toJSON()` returned in the browser, after
   * `navigator.credentials.create()`.
   * @param expected - The challenge that you issued, and the site that the passkey must be for.
   * @throws `PasskeyError` if the service refuses the credential.
   * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential
   */
  async verifyRegistration(
    credential: unknown,
    expected: ExpectedRegistration,
  ): Promise<VerifiedRegistration> {
    const newCredential =
      credential instanceof NewCredential ? credential : new NewCredential(credential);
    checkClientData(newCredential.clientData, expected, 'registration');
    const attestationObject = readAttestationObject(newCredential.attestationObject);
    const authData = readAuthenticatorData(attestationObject.authData);
    checkAuthenticatorData(authData, expected, 'registration');
    const { credentialID, credentialPublicKey: publicKey, aaguid: aaguidBytes } = authData;
    if (!credentialID || !publicKey || !aaguidBytes)
      throw malformed('The authenticator data holds no credential.');
    if (!newCredential.credentialId.equals(credentialID))
      throw malformed('id is not the credential id in the authenticator data.');
    const algorithm = checkPublicKey(publicKey, expected.algorithms ?? ALGORITHM_IDS);
    const aaguid = convertAAGUIDToString(aaguidBytes);
    const attestation: Attestation = expected.attestation
      ? await verifyAttestation(
          attestationObject,
          {
            clientDataHash: hashClientData(newCredential),
            rpIdHash: authData.rpIdHash,
            aaguid,
            credentialId: credentialID,
            publicKey,
            algorithm,
          },
          attestationPolicy(expected.attestation, 'attestation'),
        )
      : { format: 'none', type: 'none', trustPath: [], trusted: false };
    return {
      ...commonResultFields(newCredential, authData),
      publicKey,
      algorithm,
      aaguid,
      transports: newCredential.transports,
      attestation,
    };
  }

  /**
   * Verifies an assertion, which is the signed response of a passkey in an authentication.
   *
   * @param credential - What `credential.toJSON()` returned in the browser, after
   * `navigator.credentials.get()`.
   * @param expected - The challenge that you issued, and the site that the passkey must be for.
   * @param key - An object with the `publicKey` that `verifyRegistration` returned for this passkey.
   * @throws `PasskeyError` if the service refuses the assertion.
   * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion
   */
  async verifyAssertion(
    credential: unknown,
    expected: Expected,
    key: { publicKey: Uint8Array },
  ): Promise<VerifiedAssertion> {
    const assertion = credential instanceof Assertion ? credential : new Assertion(credential);
    checkClientData(assertion.clientData, expected, 'authentication');
    const authData = readAuthenticatorData(assertion.authenticatorData);
    checkAuthenticatorData(authData, expected, 'authentication');
    if (!(await hasValidSignature(assertion, key.publicKey))) throw invalidSignature();
    return {
      userHandle: assertion.userHandle && new Uint8Array(assertion.userHandle),
      ...commonResultFields(assertion, authData),
    };
  }
}

export function invalidSignature(): PasskeyError {
  return new PasskeyError(
    'invalid_signature',
    "The signature does not match the passkey's public key.",
  );
}

function commonResultFields(
  credential: Credential,
  { flags, counter, extensionsData }: AuthenticatorData,
): VerifiedCeremony {
  return {
    credentialId: new Uint8Array(credential.credentialId),
    counter,
    userPresent: flags.up,
    userVerified: flags.uv,
    backupEligible: flags.be,
    backedUp: flags.bs,
    origin: credential.clientData.origin,
    extensions: { ...(extensionsData as object | undefined) },
  };
}

/**
 * An authenticator does not see the client data. It signs this hash of it instead.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 12)
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 20)
 */
function hashClientData({ clientDataJSON }: Credential): Buffer {
  return hash('sha256', clientDataJSON, 'buffer');
}

/**
 * Verifies the signature of an assertion, which covers the authenticator data and the hash of the client
 * data.
 *
 * SimpleWebAuthn's `verifyAuthenticationResponse` is not used here. It would only repeat the checks in
 * checks.ts, and it uses WebCrypto, which is slower than `node:crypto`. Property tests make sure that this
 * module and SimpleWebAuthn agree, on both the checks and the signatures.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 21)
 */
function hasValidSignature(assertion: Assertion, publicKey: Uint8Array): Promise<boolean> {
  const signed = Buffer.concat([assertion.authenticatorData, hashClientData(assertion)]);
  return isSignedBy(publicKey, signed, assertion.signature);
}
