'use client';

import { useSyncExternalStore, type ReactNode } from 'react';
import { definePasskeyElements } from '../elements/define.js';

const neverChanges = () => () => undefined;

/**
 * Put this around the custom elements. It defines them, and renders its children only in the browser. React
 * would lose `client`, `text` and the event handlers of an element that is not defined yet, or that a server
 * has rendered.
 *
 * @example
 * ```tsx
 * <PasskeyElements>
 *   <passkey-login client={passkeys} onpasskey-login={goHome} />
 * </PasskeyElements>
 * ```
 */
export function PasskeyElements(props: {
  children?: ReactNode;
  /** What a server renders in place of the children. */
  fallback?: ReactNode;
}): ReactNode {
  // React uses the last function on a server and during hydration, and then renders again with the other.
  const isInBrowser = useSyncExternalStore(
    neverChanges,
    () => true,
    () => false,
  );
  if (!isInBrowser) return props.fallback;
  // An effect would come too late for the children. A second call does nothing, so a render may make it.
  definePasskeyElements();
  return props.children;
}
