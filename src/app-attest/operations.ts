import { BYTES, object, TEXT, type Operation } from '../http/openapi/documented.decorator.js';
import { CHALLENGE_ERRORS } from '../http/openapi/operations.js';

const tag = 'App Attest';

/** The OpenAPI description of each route. */
export const OPERATIONS = {
  challenge: {
    tag,
    summary: 'Get a one-time challenge',
    body: object({}),
    answer: object({ challenge: TEXT }),
    errors: ['rate_limited'],
  },
  register: {
    tag,
    summary: "Register an installation's key",
    isRegistration: true,
    body: object({ key_id: BYTES, challenge: TEXT, attestation: BYTES }),
    answer: object({ key_id: BYTES }),
    errors: [
      ...CHALLENGE_ERRORS,
      'malformed_credential',
      'attestation_rejected',
      'credential_exists',
      'rate_limited',
    ],
  },
} satisfies Record<string, Operation>;
