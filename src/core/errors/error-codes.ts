/**
 * Marks a code whose HTTP status depends on the ceremony: 401 when a user authenticates with a passkey, and
 * 400 when a user registers one. A user who registers is already signed in, and a 401 could make the client
 * sign them out.
 */
export const BY_CEREMONY = 'by ceremony';

/** The HTTP status of each error code. */
export const STATUSES = {
  validation_failed: 400,
  malformed_credential: 400,
  unsupported_algorithm: 400,
  unknown_relying_party: 400,
  attestation_rejected: 400,
  email_link_invalid: 400,
  challenge_invalid: BY_CEREMONY,
  challenge_expired: BY_CEREMONY,
  challenge_used: BY_CEREMONY,
  origin_mismatch: BY_CEREMONY,
  rp_id_mismatch: BY_CEREMONY,
  user_not_present: BY_CEREMONY,
  user_not_verified: BY_CEREMONY,
  unauthenticated: 401,
  unknown_credential: 401,
  invalid_signature: 401,
  credential_not_allowed: 401,
  passkey_disabled: 401,
  counter_regressed: 401,
  recovery_code_invalid: 401,
  sign_up_code_invalid: 401,
  passkey_required: 403,
  passkey_too_new: 403,
  policy_refused: 403,
  user_inactive: 403,
  passkey_not_found: 404,
  session_not_found: 404,
  account_exists: 409,
  credential_exists: 409,
  last_passkey: 409,
  passkeys_elsewhere: 409,
  recovery_codes_changed: 409,
  too_many_passkeys: 409,
  body_too_large: 413,
  unsupported_media_type: 415,
  rate_limited: 429,
} as const;

/**
 * Says why the module refused a request. Have your code check this and not the message: codes are stable, but
 * messages may change. docs/reference/http-api.md gives the cause of each code.
 */
export type PasskeyErrorCode = keyof typeof STATUSES;
