import { hasCode, type PasskeyClientErrorCode } from '../errors.js';

/** The pages that an element can link to. The attribute `login-url`, and so on, holds each address. */
export type LinkedPage = 'login' | 'signup' | 'recover' | 'own-login';

/** What a user can do after an error: repeat their action, or go to another page. */
type NextStep = 'retry' | 'login' | 'recover';

/** An empty list means that the user must change something in the element itself, such as a field. */
const NEXT_STEPS: Partial<Record<PasskeyClientErrorCode, NextStep[]>> = {
  unauthenticated: ['login'],
  account_exists: ['login', 'recover'],
  user_inactive: ['login'],
  passkey_required: ['recover'],
  unknown_credential: ['retry', 'recover'],
  credential_not_allowed: ['retry', 'recover'],
  passkey_disabled: ['retry', 'recover'],
  counter_regressed: ['retry', 'recover'],
  validation_failed: [],
  recovery_code_invalid: [],
  recovery_codes_changed: [],
  last_passkey: [],
  too_many_passkeys: [],
};

export function nextStepsAfter(code: PasskeyClientErrorCode | undefined): NextStep[] {
  return (code && NEXT_STEPS[code]) ?? ['retry'];
}

/** Whether the server may have carried a request out, although the call has failed. */
export function isAnswerLost(error: unknown): boolean {
  return hasCode(error, 'network', 'server_error');
}
