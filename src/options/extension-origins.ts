import { invalid } from './readers.js';

const SCHEME = /^(chrome|moz)-extension:/i;
const ORIGIN = /^([a-z-]+:\/\/[a-z\d-]+)\/?$/;

export function isExtensionOrigin(value: string): boolean {
  return SCHEME.test(value);
}

/** Undefined for a value that is not meant as the origin of a browser extension. */
export function readExtensionOrigin(value: string, name: string): string | undefined {
  if (!isExtensionOrigin(value)) return undefined;
  return (
    ORIGIN.exec(value.toLowerCase())?.[1] ??
    invalid(
      name,
      'must name one browser extension, like chrome-extension://ID, with no path or wildcard',
    )
  );
}
