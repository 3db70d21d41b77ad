import type { PasskeyErrorCode } from '../../errors/error-codes.js';
import {
  BYTES,
  choice,
  FLAG,
  INTEGER,
  listOf,
  object,
  TEXT,
  type Operation,
  type Schema,
} from './documented.decorator.js';

export const TIME = { type: 'string', format: 'date-time' };
const USER_ID = { oneOf: [INTEGER, TEXT] };
const USER = object({ id: USER_ID, name: TEXT, email: TEXT });
export const LABEL = { type: 'string', maxLength: 255 };
const REQUIREMENT = choice('required', 'preferred', 'discouraged');
const DESCRIPTORS = listOf(
  object({ type: choice('public-key'), id: BYTES, transports: listOf(TEXT) }),
);
const CHOICES = { 'hints?': listOf(TEXT), 'extensions?': { type: 'object' } };
const ID = { name: 'id', in: 'path', required: true, schema: INTEGER };

const PASSKEY_FIELDS = {
  id: INTEGER,
  label: LABEL,
  credential_id: BYTES,
  created_at: TIME,
  last_used_at: { ...TIME, nullable: true },
  enabled: FLAG,
  transports: listOf(TEXT),
  backed_up: FLAG,
  aaguid: TEXT,
  provider: { ...TEXT, nullable: true },
};
const PASSKEY = object(PASSKEY_FIELDS);

function credential(response: Record<string, Schema>, more = {}): Schema {
  return object({
    id: BYTES,
    rawId: BYTES,
    type: choice('public-key'),
    response: object({ clientDataJSON: BYTES, ...response }),
    ...more,
  });
}

const SIGNED = {
  authenticatorData: BYTES,
  signature: BYTES,
  'userHandle?': { ...BYTES, nullable: true },
};

export const CHALLENGE_ERRORS: PasskeyErrorCode[] = [
  'challenge_invalid',
  'challenge_expired',
  'challenge_used',
];

const CEREMONY_ERRORS: PasskeyErrorCode[] = [
  ...CHALLENGE_ERRORS,
  'malformed_credential',
  'origin_mismatch',
  'rp_id_mismatch',
  'user_not_present',
  'user_not_verified',
  'policy_refused',
  'user_inactive',
];

const ASSERTION_ERRORS: PasskeyErrorCode[] = [
  ...CEREMONY_ERRORS,
  'unknown_credential',
  'unsupported_algorithm',
  'invalid_signature',
  'credential_not_allowed',
  'passkey_disabled',
  'counter_regressed',
  'rate_limited',
];

export const anyone = { tag: 'Passkeys' };
export const user = { ...anyone, needsBearer: true };

/** The OpenAPI description of each route of `PasskeyModule`. */
export const OPERATIONS = {
  registerOptions: {
    ...user,
    summary: 'Start adding a passkey; also takes an enrollment token',
    body: object({
      'app_name?': LABEL,
      'app_url?': LABEL,
      'mediation?': choice('conditional'),
      'enrollment_token?': TEXT,
    }),
    answer: object({
      challenge: BYTES,
      rp: object({ id: TEXT, name: TEXT }),
      user: object({ id: BYTES, name: TEXT, displayName: TEXT }),
      pubKeyCredParams: listOf(object({ type: choice('public-key'), alg: INTEGER })),
      timeout: INTEGER,
      attestation: choice('none', 'indirect', 'direct', 'enterprise'),
      excludeCredentials: DESCRIPTORS,
      authenticatorSelection: object({
        residentKey: REQUIREMENT,
        requireResidentKey: FLAG,
        userVerification: REQUIREMENT,
        'authenticatorAttachment?': TEXT,
      }),
      ...CHOICES,
    }),
    errors: ['passkey_required', 'too_many_passkeys', 'account_exists'],
  },
  register: {
    ...user,
    summary: 'Finish adding a passkey; also takes an enrollment token',
    isRegistration: true,
    body: credential(
      { attestationObject: BYTES, 'transports?': listOf(TEXT) },
      { 'label?': LABEL, 'login?': FLAG, 'remember?': FLAG, 'enrollment_token?': TEXT },
    ),
    answer: object({ passkey: PASSKEY, 'user?': USER, 'token?': TEXT, 'expires_at?': TIME }),
    errors: [
      ...CEREMONY_ERRORS,
      'unsupported_algorithm',
      'attestation_rejected',
      'passkey_required',
      'credential_exists',
      'too_many_passkeys',
      'account_exists',
      'rate_limited',
    ],
  },
  verifyOptions: {
    ...anyone,
    summary: 'Start a login or a verification',
    body: object({ 'email?': LABEL, 'credential_id?': BYTES, 'user_verification?': REQUIREMENT }),
    answer: object({
      challenge: BYTES,
      rpId: TEXT,
      timeout: INTEGER,
      userVerification: REQUIREMENT,
      allowCredentials: DESCRIPTORS,
      ...CHOICES,
    }),
    errors: ['rate_limited'],
  },
  verify: {
    ...anyone,
    summary: 'Get a proof, for X-Passkey-Proof; starts no session',
    body: credential(SIGNED, { 'remember?': FLAG }),
    answer: object({
      user: object({ id: USER_ID }),
      passkey: object({ id: INTEGER }),
      proof: TEXT,
      'single_use?': FLAG,
    }),
    errors: ASSERTION_ERRORS,
  },
  login: {
    ...anyone,
    summary: 'Sign in; in cookie mode the token is set as a cookie',
    body: {
      anyOf: [
        credential(SIGNED, { 'remember?': FLAG }),
        {
          ...object({ email: TEXT, password: TEXT, 'remember?': FLAG }),
          description: 'Only with passwordFallback',
        },
      ],
    },
    answer: object({
      user: USER,
      'token?': TEXT,
      expires_at: TIME,
    }),
    errors: [...ASSERTION_ERRORS, 'unauthenticated'],
  },
  logout: {
    ...user,
    summary: 'End the token, the proof and the trust in this device',
    body: object({ 'keep_device?': FLAG }),
  },
  list: {
    ...user,
    summary: "List the user's passkeys",
    answer: listOf(object({ ...PASSKEY_FIELDS, 'current?': FLAG })),
  },
  signals: {
    ...user,
    summary: "Get what the browser's Signal API needs",
    answer: object({
      rp_id: TEXT,
      user_handle: BYTES,
      name: TEXT,
      display_name: TEXT,
      credential_ids: listOf(BYTES),
      user_handles: listOf(object({ user_handle: BYTES, credential_ids: listOf(BYTES) })),
    }),
  },
  update: {
    ...user,
    summary: 'Rename, enable or disable a passkey',
    parameters: [ID],
    body: object({ 'label?': LABEL, 'enabled?': FLAG }),
    answer: object({ passkey: PASSKEY }),
    errors: ['passkey_required', 'passkey_not_found', 'last_passkey'],
  },
  remove: {
    ...user,
    summary: 'Delete a passkey',
    parameters: [ID],
    errors: ['passkey_required', 'passkey_not_found', 'last_passkey'],
  },
  script: {
    ...anyone,
    summary: 'The browser client',
    parameters: [{ name: 'lang', in: 'query', required: false, schema: TEXT }],
    answer: 'text/javascript',
  },
} satisfies Record<string, Operation>;
