const BASE64_TEXT = /^[\w+/-]*={0,2}$/;

/**
 * Decodes base64url or base64, with or without padding and line breaks. Returns `undefined` for any other
 * value.
 */
export function decodeBase64(value: unknown): Buffer | undefined {
  if (typeof value !== 'string') return undefined;
  // Node silently skips what it cannot decode, so this function checks the characters and the length itself.
  const isValidAsGiven = BASE64_TEXT.test(value);
  const text = isValidAsGiven ? value : value.replace(/\s/g, '');
  if (!isValidAsGiven && !BASE64_TEXT.test(text)) return undefined;
  const paddingStart = text.indexOf('=');
  const unpaddedLength = paddingStart < 0 ? text.length : paddingStart;
  // A last group of one character holds only 6 bits, which is less than a byte.
  if (unpaddedLength % 4 === 1) return undefined;
  return Buffer.from(text, 'base64');
}

export function toBase64Url(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('base64url');
}
