import { hash } from 'node:crypto';
import { decodeBase64 } from '../crypto/base64.js';
import { PasskeyError, type Ceremony } from '../errors/passkey.error.js';
import { quoteClientText } from '../request/safe-text.js';
import type { AuthenticatorData } from './authenticator-data.js';
import { malformed, type ClientData } from './credential.js';
import type { Expected } from './webauthn.types.js';

// The checks that a registration and an authentication share. WebAuthn calls these two exchanges
// "ceremonies". Each check throws a `PasskeyError`, whose code tells the client what was wrong.

const CLIENT_DATA_TYPES = { registration: 'webauthn.create', authentication: 'webauthn.get' };

type Flags = AuthenticatorData['flags'];

/** Checks the client data, in which the browser reports the challenge and the page that used the passkey. */
export function checkClientData(data: ClientData, expected: Expected, ceremony: Ceremony): void {
  checkType(data, ceremony);
  checkChallenge(data, expected, ceremony);
  checkOrigin(data, expected, ceremony);
  checkFraming(data, expected, ceremony);
}

/** Checks the authenticator data, which comes from the device or password manager that keeps the passkey. */
export function checkAuthenticatorData(
  { rpIdHash, flags }: AuthenticatorData,
  expected: Expected & { conditional?: boolean },
  ceremony: Ceremony,
): void {
  checkRpIdHash(rpIdHash, expected, ceremony);
  checkUserPresent(flags, expected, ceremony);
  checkUserVerified(flags, expected, ceremony);
  checkBackupFlags(flags);
}

/**
 * The response must be for this kind of ceremony, so that a signature from one cannot be used in the other.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 7)
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 10)
 */
function checkType({ type }: ClientData, ceremony: Ceremony): void {
  if (type !== CLIENT_DATA_TYPES[ceremony])
    throw malformed(`The client data's type must be "${CLIENT_DATA_TYPES[ceremony]}".`);
}

/**
 * The response must hold the challenge that the server issued, so that nobody can replay an old response.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 8)
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 11)
 */
function checkChallenge({ challenge }: ClientData, expected: Expected, ceremony: Ceremony): void {
  if (!isSameChallenge(challenge, expected.challenge)) {
    throw new PasskeyError('challenge_invalid', 'The challenge is not the expected one.', {
      ceremony,
    });
  }
}

/** Compares bytes and not text, because either side may use base64 or base64url, with or without padding. */
function isSameChallenge(given: string, expected: string): boolean {
  const bytes = decodeBase64(given);
  return !!bytes?.length && decodeBase64(expected)?.equals(bytes) === true;
}

/**
 * The page that used the passkey must be one of the app's own. This check stops phishing sites.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 9)
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 12)
 */
function checkOrigin({ origin }: ClientData, expected: Expected, ceremony: Ceremony): void {
  if (!expected.origins.some((allowed) => allowed === origin)) {
    throw new PasskeyError(
      'origin_mismatch',
      `The origin ${quoteClientText(origin)} is not one of the relying party's origins.`,
      { ceremony },
    );
  }
}

/**
 * If another site shows the page in an iframe, the app must have listed that site in `topOrigins`.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (steps 10 and 11)
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (steps 13 and 14)
 */
function checkFraming(data: ClientData, expected: Expected, ceremony: Ceremony): void {
  if (!isFramingAllowed(data, expected.topOrigins ?? [])) {
    throw new PasskeyError(
      'origin_mismatch',
      'The page was framed by a site that topOrigins does not allow.',
      { ceremony },
    );
  }
}

function isFramingAllowed(
  { crossOrigin, topOrigin }: ClientData,
  allowed: readonly string[],
): boolean {
  // Browsers older than WebAuthn Level 3 report that the page is in another site's iframe (`crossOrigin`),
  // but do not name that site (`topOrigin`). Such a response passes if the app allows any site to frame its
  // pages.
  if (topOrigin === undefined || topOrigin === null) return !crossOrigin || allowed.length > 0;
  return crossOrigin === true && allowed.some((origin) => origin === topOrigin);
}

/**
 * The passkey must belong to this site. The authenticator sends the hash of the relying party id (RP ID),
 * which is the domain that the passkey is bound to.
 *
 * A key that was registered with U2F sends the hash of its AppID instead, which counts only in an
 * authentication. The browser also reports which of the two it used, but nothing signs that report, so it is
 * not read.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 14)
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 15)
 */
function checkRpIdHash(rpIdHash: Uint8Array, expected: Expected, ceremony: Ceremony): void {
  const { rpId, appId } = expected;
  const allowed = appId && ceremony === 'authentication' ? [rpId, appId] : [rpId];
  if (!allowed.some((id) => hash('sha256', id, 'buffer').equals(rpIdHash))) {
    throw new PasskeyError('rp_id_mismatch', `The passkey is not for the relying party ${rpId}.`, {
      ceremony,
    });
  }
}

/**
 * The flag UP (user present) says that a person took part, such as by a touch. Only a conditional
 * registration may lack it, because there a password manager adds the passkey without a prompt.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 15)
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 16)
 */
function checkUserPresent(
  flags: Flags,
  expected: { conditional?: boolean },
  ceremony: Ceremony,
): void {
  if (!flags.up && !(ceremony === 'registration' && expected.conditional)) {
    throw new PasskeyError(
      'user_not_present',
      'The authenticator did not test that a person was present.',
      { ceremony },
    );
  }
}

/**
 * The flag UV (user verified) says that the authenticator checked a PIN or biometrics.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 16)
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 17)
 */
function checkUserVerified(flags: Flags, expected: Expected, ceremony: Ceremony): void {
  if (expected.requireUserVerification && !flags.uv) throw userNotVerified(ceremony);
}

/**
 * The flag BS (backup state) says that the passkey is synced, and BE (backup eligibility) says that it can be
 * synced. The first is impossible without the second.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 17)
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 18)
 */
function checkBackupFlags(flags: Flags): void {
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
