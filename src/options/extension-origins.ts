import { invalid } from './readers.js';

const EXTENSION_SCHEME = /^(chrome|moz)-extension:/i;
const EXTENSION_ORIGIN = /^([a-z-]+:\/\/[a-z\d-]+)\/?$/;

export function isExtensionOrigin(value: string): boolean {
  return EXTENSION_SCHEME.test(value);
}

/**
 * Reads the origin of a browser extension. Returns `undefined` if the value has another scheme, so that the
 * caller can try other kinds of origin. Throws if the scheme is an extension's but the rest is wrong.
 */
export function readExtensionOrigin(value: string, name: string): string | undefined {
  if (!isExtensionOrigin(value)) return undefined;
  return (
    EXTENSION_ORIGIN.exec(value.toLowerCase())?.[1] ??
    invalid(
      name,
      'must name one browser extension, like chrome-extension://ID, with no path or wildcard',
    )
  );
}
