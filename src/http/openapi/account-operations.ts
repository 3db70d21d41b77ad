import { FLAG, INTEGER, listOf, object, TEXT, type Operation } from './documented.decorator.js';
import { anyone, LABEL, TIME, user } from './operations.js';

const SIGN_UP_FIELDS = { email: LABEL, 'name?': LABEL };
const ENROLLMENT_TOKEN = object({ enrollment_token: TEXT });

/** The OpenAPI description of the routes that the options for accounts turn on. */
export const ACCOUNT_OPERATIONS = {
  signUpByMail: {
    ...anyone,
    summary: 'Ask for a sign-up link by mail',
    body: object(SIGN_UP_FIELDS),
    status: 202,
    answer: object({}),
    errors: ['unknown_relying_party', 'rate_limited'],
  },
  unverifiedSignUp: {
    ...anyone,
    summary: 'Get a sign-up token, for the two register routes',
    body: object({ ...SIGN_UP_FIELDS, 'earlier_token?': TEXT }),
    answer: ENROLLMENT_TOKEN,
    errors: ['unknown_relying_party', 'account_exists', 'rate_limited'],
  },
  recoverByMail: {
    ...anyone,
    summary: 'Ask for a recovery link by mail',
    body: object({ email: LABEL }),
    status: 202,
    answer: object({}),
    errors: ['unknown_relying_party', 'rate_limited'],
  },
  recoverByCode: {
    ...anyone,
    summary: 'Get a recovery token for a code, for the two register routes',
    body: object({ email: LABEL, code: LABEL }),
    answer: ENROLLMENT_TOKEN,
    errors: ['unknown_relying_party', 'recovery_code_invalid', 'user_inactive', 'rate_limited'],
  },
  createCodes: {
    ...user,
    summary: 'Make new recovery codes, in place of any earlier ones',
    body: object({ 'replaces?': TEXT }),
    answer: object({ codes: listOf(TEXT), set_id: TEXT }),
    errors: ['passkey_required', 'recovery_codes_changed'],
  },
  countCodes: {
    ...user,
    summary: 'Count the recovery codes that are left',
    answer: object({ remaining: INTEGER, set_id: TEXT }),
  },
  lockDown: {
    ...user,
    summary:
      'Disable all other passkeys, and end all sessions, recovery codes and enrollment links',
    errors: ['passkey_required'],
  },
  listSessions: {
    ...user,
    summary: "List the user's newest 100 sessions and trusted devices, and the current ones",
    answer: listOf(
      object({
        id: TEXT,
        created_at: TIME,
        expires_at: TIME,
        passkey_id: INTEGER,
        ip: { ...TEXT, nullable: true },
        user_agent: { ...TEXT, nullable: true },
        current: FLAG,
        'trusted_device?': FLAG,
        'has_older?': FLAG,
      }),
    ),
  },
  endSession: {
    ...user,
    summary: 'End a session or a trusted device',
    parameters: [{ name: 'id', in: 'path', required: true, schema: TEXT }],
    errors: ['passkey_required', 'session_not_found'],
  },
  endOtherSessions: {
    ...user,
    summary: 'End all sessions and trusted devices but the current ones',
    errors: ['passkey_required'],
  },
} satisfies Record<string, Operation>;
