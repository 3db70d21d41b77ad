/** The link in a notice ends in this fragment, which opens `<passkey-lock-down>`. */
export const LOCK_DOWN_FRAGMENT = '#lock-down';

/**
 * Passes that fragment on from this page's address to the next one. A browser keeps a fragment when it is
 * redirected to the login page, but the server never sees it, and so cannot put it in `return_to`. No other
 * fragment is passed on, because it may hold a token or the route of a single-page app.
 */
export function keepLockDownFragment(address: string | null): string | null {
  const isPassedOn = location.hash === LOCK_DOWN_FRAGMENT && address && !address.includes('#');
  return isPassedOn ? address + LOCK_DOWN_FRAGMENT : address;
}
