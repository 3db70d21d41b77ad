import { object, TEXT, type Operation } from '../http/openapi/documented.decorator.js';

const answer = object({
  name: TEXT,
  email: TEXT,
  address: TEXT,
  phone: TEXT,
  'preferred_payment?': TEXT,
});
const tag = 'Autofill';
const verified = {
  tag,
  needsBearer: true,
  errors: ['passkey_required', 'rate_limited'],
} satisfies Partial<Operation>;

/** The OpenAPI description of each route. */
export const OPERATIONS = {
  suggestions: { ...verified, summary: 'Get what to fill a form with', answer },
  fallback: {
    tag,
    summary: "The same, or a guest's without a passkey check",
    answer,
    errors: ['rate_limited'],
  },
  save: {
    ...verified,
    summary: 'Replace the saved details',
    body: object({ 'name?': TEXT, 'email?': TEXT, 'address?': TEXT, 'phone?': TEXT }),
    answer,
  },
  remove: { ...verified, summary: 'Delete the details and the purchases' },
} satisfies Record<string, Operation>;
