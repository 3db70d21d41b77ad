import { en, type PasskeyLanguage } from '../languages/en.js';
import type { PasskeyInfo } from '../types.js';

/**
 * The text that the elements show, by key. Each error code is also a key, for the message of that error. Your
 * text can use the placeholders of the text that it replaces, such as `{date}` in `lastUsed` and `{label}` in
 * `confirmDelete`.
 *
 * @example
 * ```ts
 * const text: PasskeyText = { signIn: 'Anmelden', cancelled: 'Abgebrochen.' };
 * ```
 */
export type PasskeyText = Partial<PasskeyLanguage>;

/** In the script `client.js?lang=…`, that language stands in for English. See scripts/build/bundle-browser.js. */
export const DEFAULT_TEXT: PasskeyText = en;

/**
 * The server names a passkey "Passkey" if it knows no better name, and users see that word in their language. If
 * older passkeys of the list have the same name, this one gets a number, so that it can be told from them.
 */
export function shownLabel(
  { id, label }: PasskeyInfo,
  list: PasskeyInfo[],
  say: (key: keyof PasskeyText) => string,
): string {
  const name = label === 'Passkey' ? say('defaultLabel') : label;
  const older = list.filter((other) => other.label === label && other.id < id);
  return older.length > 0 ? `${name} #${older.length + 1}` : name;
}
