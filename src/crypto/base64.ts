const ALPHABET = /^[\w+/-]*={0,2}$/;

/** Reads base64url or base64, padded or not, on one line or several. Undefined for anything else. */
export function decodeBase64(value: unknown): Buffer | undefined {
  if (typeof value !== 'string') return undefined;
  const isCompact = ALPHABET.test(value);
  const compact = isCompact ? value : value.replace(/\s/g, '');
  const padding = compact.indexOf('=');
  // Node skips what it cannot decode, so the alphabet and length are checked here.
  if (!(isCompact || ALPHABET.test(compact)) || (padding < 0 ? compact.length : padding) % 4 === 1)
    return undefined;
  return Buffer.from(compact, 'base64');
}

export function toBase64Url(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('base64url');
}
