import { isBlank } from '../request/json-values.js';

/**
 * Reads what the app's `rateLimit.key` returned, which may come straight from a request's body. It returns
 * the key's parts, in a form in which letter case and the spaces around them do not matter. The list is empty
 * if the request has no key. It throws if the value cannot be a key.
 */
export function partsOfAppKey(key: unknown): string[] {
  const parts: unknown[] = Array.isArray(key) ? key : [key];
  if (parts.some(isBlank)) return [];
  return parts.map((part) => {
    if (typeof part !== 'string' && typeof part !== 'number' && typeof part !== 'bigint')
      throw new TypeError('A key must be text, a number or a list of those.');
    return String(part).trim().toLowerCase().normalize('NFC');
  });
}
