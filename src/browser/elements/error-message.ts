import { isInvalidField, PasskeyClientError } from '../errors.js';
import { DEFAULT_TEXT, type PasskeyText } from './text.js';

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
