/** 401 for an assertion. 400 for a registration, whose caller is signed in and must stay so. */
export const BY_CEREMONY = 'by ceremony';

export const STATUSES = {
  validation_failed: 400,
  malformed_credential: 400,
  unsupported_algorithm: 400,
  unknown_relying_party: 400,
  attestation_rejected: 400,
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
  passkey_required: 403,
  policy_refused: 403,
  user_inactive: 403,
  passkey_not_found: 404,
  credential_exists: 409,
  too_many_passkeys: 409,
  body_too_large: 413,
  unsupported_media_type: 415,
  rate_limited: 429,
} as const;

/** Why a request was refused. Codes are stable; messages are not. */
export type PasskeyErrorCode = keyof typeof STATUSES;
