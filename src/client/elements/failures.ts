import {
  hasCode,
  isInvalidField,
  PasskeyClientError,
  type PasskeyClientErrorCode,
} from '../errors.js';
import { DEFAULT_TEXT, type PasskeyText } from './text.js';

// What an element shows after an error: a message, and what the user can do next.

type Say = (key: keyof PasskeyText) => string;

/** What the server says if a policy refuses without a message of its own. */
const DEFAULT_REFUSAL = 'This is not allowed for this account or passkey.';

/** The message for each field that a user types in. The server's own messages are only in English. */
const TEXT_BY_FIELD = Object.entries<keyof PasskeyText>({
  email: 'emailInvalid',
  name: 'nameInvalid',
  label: 'nameInvalid',
  code: 'recovery_code_invalid',
});

/** Returns the message that the user sees for an error. `say` returns the text for a key. */
export function errorMessage(error: unknown, say: Say): string {
  if (!(error instanceof PasskeyClientError)) return say('failed');
  const { code, message } = error;
  if (code === 'validation_failed') return validationMessage(error, say);
  // A policy's own message is meant for the user. The server's other messages are for developers.
  if (code === 'policy_refused')
    return say(code) || (message !== DEFAULT_REFUSAL && message) || say('refused');
  // An app that has replaced only the general message, as in a translation of its own, keeps that one.
  if (code === 'authenticator_failed' && isReplaced('failed', say) && !isReplaced(code, say))
    return say('failed');
  return say(code) || say('failed');
}

function isReplaced(key: keyof PasskeyText, say: Say): boolean {
  return say(key) !== DEFAULT_TEXT[key];
}

/** Returns the most exact message, unless the app has replaced only the general one. */
function validationMessage(error: PasskeyClientError, say: Say): string {
  const [, key] = TEXT_BY_FIELD.find(([field]) => isInvalidField(error, field)) ?? [];
  if (key && isReplaced(key, say)) return say(key);
  if (isReplaced('validation_failed', say)) return say('validation_failed');
  // The module always lists the invalid fields. So without that list, the message is the app's own.
  const isFromApp = !(error.body as { errors?: object } | undefined)?.errors;
  return (isFromApp && error.message) || say(key ?? 'validation_failed');
}

/** The pages that an element can link to. The attribute `login-url`, and so on, holds each address. */
export type LinkedPage = 'login' | 'signup' | 'recover' | 'own-login' | 'email';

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
  sign_up_code_invalid: [],
  passkeys_elsewhere: [],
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
