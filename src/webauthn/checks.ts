import { hash } from 'node:crypto';
import { decodeBase64 } from '../crypto/base64.js';
import { PasskeyError, type Ceremony } from '../errors/passkey.error.js';
import type { AuthenticatorData } from './authenticator-data.js';
import { malformed, type ClientData } from './credential.js';
import type { Expected } from './webauthn.types.js';

// The steps that WebAuthn 7.1 and 7.2 share, each with its code.

const TYPES = { registration: 'webauthn.create', authentication: 'webauthn.get' };

export function checkClientData(data: ClientData, expected: Expected, ceremony: Ceremony): void {
  if (data.type !== TYPES[ceremony])
    throw malformed(`The client data's type must be "${TYPES[ceremony]}".`);
  if (!isSameChallenge(data.challenge, expected.challenge)) {
    throw new PasskeyError('challenge_invalid', 'The challenge is not the expected one.', {
      ceremony,
    });
  }
  if (!expected.origins.some((origin) => origin === data.origin)) {
    throw new PasskeyError(
      'origin_mismatch',
      `The origin ${quote(data.origin)} is not one of the relying party's origins.`,
      { ceremony },
    );
  }
  if (!isFramingAllowed(data, expected.topOrigins ?? [])) {
    throw new PasskeyError(
      'origin_mismatch',
      'The page was framed by a site that topOrigins does not allow.',
      { ceremony },
    );
  }
}

export function checkAuthenticatorData(
  { rpIdHash, flags }: AuthenticatorData,
  expected: Expected & { conditional?: boolean },
  ceremony: Ceremony,
): void {
  if (!hash('sha256', expected.rpId, 'buffer').equals(rpIdHash)) {
    throw new PasskeyError(
      'rp_id_mismatch',
      `The passkey is not for the relying party ${expected.rpId}.`,
      { ceremony },
    );
  }
  if (!flags.up && !(ceremony === 'registration' && expected.conditional)) {
    throw new PasskeyError(
      'user_not_present',
      'The authenticator did not test that a person was present.',
      { ceremony },
    );
  }
  if (expected.requireUserVerification && !flags.uv) throw userNotVerified(ceremony);
  if (flags.bs && !flags.be)
    throw malformed('The passkey claims to be backed up, but not to be eligible for backup.');
}

export function userNotVerified(ceremony: Ceremony): PasskeyError {
  return new PasskeyError(
    'user_not_verified',
    'The authenticator did not verify the user by PIN or biometrics.',
    { ceremony },
  );
}

function isSameChallenge(given: string, expected: string): boolean {
  const bytes = decodeBase64(given);
  return !!bytes?.length && decodeBase64(expected)?.equals(bytes) === true;
}

function isFramingAllowed(
  { crossOrigin, topOrigin }: ClientData,
  allowed: readonly string[],
): boolean {
  // Browsers from before Level 3 say that they were framed, but not by whom.
  if (topOrigin === undefined || topOrigin === null) return !crossOrigin || allowed.length > 0;
  return crossOrigin === true && allowed.some((origin) => origin === topOrigin);
}

/** A client's text, made short and safe for a message that may be logged or shown. */
export function quote(value: string): string {
  return `"${value.slice(0, 100).replace(/[^\w:/.-]/g, '?')}"`;
}
