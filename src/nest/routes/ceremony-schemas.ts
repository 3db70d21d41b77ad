import type { PasskeyErrorCode } from '../../core/errors/error-codes.js';
import { BYTES, choice, INTEGER, listOf, object, TEXT } from '../routing/schema.js';

// What the OpenAPI descriptions of a registration and of an authentication have in common.

export const USER_ID = { oneOf: [INTEGER, TEXT] };
export const USER = object({ id: USER_ID, name: TEXT, email: TEXT });
export const REQUIREMENT = choice('required', 'preferred', 'discouraged');
export const DESCRIPTORS = listOf(
  object({ type: choice('public-key'), id: BYTES, transports: listOf(TEXT) }),
);
export const CHOICES = { 'hints?': listOf(TEXT), 'extensions?': { type: 'object' } };
/** The answer of a route that gives out a token for the two `register` routes. */
export const ENROLLMENT_TOKEN = object({ enrollment_token: TEXT });

export const CHALLENGE_ERRORS: PasskeyErrorCode[] = [
  'challenge_invalid',
  'challenge_expired',
  'challenge_used',
];

export const CEREMONY_ERRORS: PasskeyErrorCode[] = [
  ...CHALLENGE_ERRORS,
  'malformed_credential',
  'origin_mismatch',
  'rp_id_mismatch',
  'user_not_present',
  'user_not_verified',
  'policy_refused',
  'user_inactive',
];

export const ASSERTION_ERRORS: PasskeyErrorCode[] = [
  ...CEREMONY_ERRORS,
  'unknown_credential',
  'unsupported_algorithm',
  'invalid_signature',
  'credential_not_allowed',
  'passkey_disabled',
  'counter_regressed',
];

export const SIGN_UP_FIELDS = {
  type: 'object',
  description: "At a sign-up, the app's own fields, such as consent. At most 1 KB",
};
