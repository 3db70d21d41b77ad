import { keepForReload, keptBeforeReload } from './reload-state.js';

// A mailed link ends in `#token=…`. The token must leave the address, where it would be seen, bookmarked and
// shared, and yet survive a reload.

const STATE_NAME = 'passkeyToken';

/** Some mail programs encode the `#`, which makes the token a part of the path or the query. */
const ENCODED_FRAGMENT = /%(?:25)*23token(?:=|%(?:25)*3D)([\w-]+)/i;

/** Returns the token in the page's address, and removes it from there. */
export function takeTokenFromAddress(): string | undefined {
  const address = location.origin + location.pathname + location.search;
  const token =
    new URLSearchParams(location.hash.slice(1)).get('token')?.trim() ??
    ENCODED_FRAGMENT.exec(address)?.[1];
  if (!token) return undefined;
  history.replaceState(history.state, '', address.replace(ENCODED_FRAGMENT, ''));
  keepForReload(STATE_NAME, token);
  return token;
}

/** Makes the address the whole link again, for a mail app's "Open in browser", and returns it. */
export function putTokenInAddress(token: string): string {
  const { origin, pathname, search } = location;
  history.replaceState(history.state, '', `${origin}${pathname}${search}#token=${token}`);
  return location.href;
}

export function tokenBeforeReload(): string | undefined {
  return keptBeforeReload(STATE_NAME) as string | undefined;
}

export function forgetToken(): void {
  keepForReload(STATE_NAME);
}
