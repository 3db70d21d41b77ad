import type { PasskeyClientOptions, TokenStorage } from './client-options.js';
import { isInPage, writeNote } from './web-storage.js';

/**
 * Returns the storage for the option `tokenStorage`, or `undefined` if the token stays in memory. Each server
 * has its own key, so that a token for one never goes to another.
 */
export function openTokenStorage(
  choice: PasskeyClientOptions['tokenStorage'],
  baseUrl: () => string,
): TokenStorage | undefined {
  if (choice === undefined || choice === 'memory') return undefined;
  if (choice !== 'session' && choice !== 'local') {
    const given = Object(choice) as Record<string, unknown>;
    if (['get', 'set', 'remove'].every((name) => typeof given[name] === 'function')) return choice;
    throw new TypeError(
      "tokenStorage must be 'memory', 'session', 'local', or an object with get, set and remove.",
    );
  }
  if (!isInPage()) return undefined;
  // A browser that forbids storage throws when the page reads the property, so read it at each use.
  const area = `${choice}Storage` as const;
  const key = () => `nestjs-passkey:token:${baseUrl()}`;
  return {
    get: () => window[area].getItem(key()),
    set: (token) => {
      window[area].setItem(key(), token);
    },
    // A storage that is forbidden holds no token, so that is no failure here.
    remove: () => writeNote(area, key()),
  };
}
