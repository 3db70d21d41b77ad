import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { verifyRegistrationResponse } from '@simplewebauthn/server';
import { convertAAGUIDToString } from '@simplewebauthn/server/helpers';
import { ALGORITHM_IDS } from '../crypto/algorithms.js';
import { toBase64Url } from '../crypto/base64.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { attestationPolicy } from '../options/attestation-policy.js';
import { verifyAttestation } from './attestation/attestation.js';
import { withRoots } from './attestation/simplewebauthn-roots.js';
import {
  readAttestationObject,
  readAuthenticatorData,
  writeAttestationObject,
  type AttestationObject,
  type AuthenticatorData,
} from './authenticator-data.js';
import { checkAuthenticatorData, checkClientData } from './checks.js';
import { Assertion, malformed, NewCredential, type Credential } from './credential.js';
import { libraryFailure } from './library-failure.js';
import { checkPublicKey } from './public-key.js';
import { isSignedBy } from './signature.js';
import type {
  Attestation,
  Expected,
  ExpectedRegistration,
  VerifiedAssertion,
  VerifiedCeremony,
  VerifiedRegistration,
} from './webauthn.types.js';

/**
 * Verifies the two ceremonies, with no state, database or network. It needs no Nest app.
 * Using a challenge once, and comparing counters and user handles, are left to the caller.
 */
@Injectable()
export class WebAuthnService {
  /** WebAuthn 7.1. `credential` is what `credential.toJSON()` gives. */
  async verifyRegistration(
    credential: unknown,
    expected: ExpectedRegistration,
  ): Promise<VerifiedRegistration> {
    const created =
      credential instanceof NewCredential ? credential : new NewCredential(credential);
    checkClientData(created.clientData, expected, 'registration');
    const object = readAttestationObject(created.attestationObject);
    const data = readAuthenticatorData(object.authData);
    checkAuthenticatorData(data, expected, 'registration');
    const { credentialID, credentialPublicKey: publicKey, aaguid } = data;
    if (!credentialID || !publicKey || !aaguid)
      throw malformed('The authenticator data holds no credential.');
    if (!created.credentialId.equals(credentialID))
      throw malformed('id is not the credential id in the authenticator data.');
    const algorithm = checkPublicKey(publicKey, expected.algorithms ?? ALGORITHM_IDS);
    const model = convertAAGUIDToString(aaguid);
    const verify = (given: AttestationObject) => isRegistered(created, given, expected, algorithm);
    const attestation = expected.attestation
      ? await verifyAttestation(
          { object, aaguid: model, algorithm, verify },
          attestationPolicy(expected.attestation, 'attestation'),
        )
      : await discardStatement(object, verify);
    return {
      ...describe(created, data),
      publicKey,
      algorithm,
      aaguid: model,
      transports: created.transports,
      attestation,
    };
  }

  /** WebAuthn 7.2. `key.publicKey` is the COSE key that the registration gave. */
  // eslint-disable-next-line @typescript-eslint/require-await -- a refusal must be a rejected promise
  async verifyAssertion(
    credential: unknown,
    expected: Expected,
    key: { publicKey: Uint8Array },
  ): Promise<VerifiedAssertion> {
    const assertion = credential instanceof Assertion ? credential : new Assertion(credential);
    checkClientData(assertion.clientData, expected, 'authentication');
    const data = readAuthenticatorData(assertion.authenticatorData);
    checkAuthenticatorData(data, expected, 'authentication');
    if (!isSigned(assertion, key.publicKey)) throw invalidSignature();
    return {
      ...describe(assertion, data),
      userHandle: assertion.userHandle && new Uint8Array(assertion.userHandle),
    };
  }
}

export function invalidSignature(): PasskeyError {
  return new PasskeyError(
    'invalid_signature',
    "The signature does not match the passkey's public key.",
  );
}

function describe(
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

/** The library never sees the statement, so no certificate in it can cause a request. */
async function discardStatement(
  { authData }: AttestationObject,
  verify: (object: AttestationObject) => Promise<boolean>,
): Promise<Attestation> {
  const object = { format: 'none', statement: new Map(), authData };
  // From version 14.1 on, the library asks its metadata service even about this format.
  const isVerified = await withRoots([], () => verify(object)).catch((error: unknown) => {
    // Everything that the client sent has passed our own checks by now.
    throw libraryFailure('verify a registration', error);
  });
  if (!isVerified) throw malformed('The registration could not be verified.');
  return { format: 'none', type: 'none', trustPath: [], trusted: false };
}

async function isRegistered(
  created: NewCredential,
  object: AttestationObject,
  expected: ExpectedRegistration,
  algorithm: number,
): Promise<boolean> {
  const { type, challenge, origin } = created.clientData;
  // Where nothing signs it, it is spared the library's check of tokenBinding, which Level 3 dropped.
  const clientData =
    object.format === 'none'
      ? Buffer.from(JSON.stringify({ type, challenge, origin }))
      : created.clientDataJSON;
  const id = toBase64Url(created.credentialId);
  const response = {
    clientDataJSON: toBase64Url(clientData),
    attestationObject: toBase64Url(writeAttestationObject(object)),
  };
  const { verified } = await verifyRegistrationResponse({
    response: { id, rawId: id, type: 'public-key', clientExtensionResults: {}, response },
    // Both are checked already. The library compares text, so it gets the client's spelling.
    expectedChallenge: challenge,
    expectedOrigin: origin,
    expectedRPID: expected.rpId,
    requireUserVerification: expected.requireUserVerification ?? false,
    requireUserPresence: !expected.conditional,
    supportedAlgorithmIDs: [algorithm],
  });
  return verified;
}

/**
 * The library's `verifyAuthenticationResponse` would only repeat the checks above, and its way through WebCrypto
 * costs more than `node:crypto`. Property tests hold both the checks and the signatures against it.
 */
function isSigned(assertion: Assertion, publicKey: Uint8Array): boolean {
  const clientDataHash = hash('sha256', assertion.clientDataJSON, 'buffer');
  const signed = Buffer.concat([assertion.authenticatorData, clientDataHash]);
  return isSignedBy(publicKey, signed, assertion.signature);
}
