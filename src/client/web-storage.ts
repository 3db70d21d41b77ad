import type { PasskeyClientOptions, TokenStorage } from './client-options.js';

// A browser may forbid storage, and then throws when the page reads `localStorage` itself. It may also have no room
// left. So `readNote` and `writeNote` never throw, and are for notes that the page can do without.

type Area = 'localStorage' | 'sessionStorage';

/** Node can have a `localStorage` too. During server-side rendering, all visitors would share it. */
export const isInPage = () => typeof document !== 'undefined';

export function readNote(area: Area, key: string): string | undefined {
  try {
    return (isInPage() && window[area].getItem(key)) || undefined;
  } catch {
    return undefined;
  }
}

/** Without `value`, it removes the note. Returns whether the storage took the change. */
export function writeNote(area: Area, key: string, value?: string): boolean {
  try {
    if (value === undefined) window[area].removeItem(key);
    else window[area].setItem(key, value);
    return true;
  } catch {
    return false;
  }
}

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
