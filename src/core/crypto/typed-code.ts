import { randomInt } from 'node:crypto';

// Random codes that a person reads and types.

/** Crockford's base 32, which has no I, L, O or U. Each character holds 5 bits. */
const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';
const CHARACTERS_PER_GROUP = 5;

/** A code such as `7F3KM-Q9XW2`. Each group holds 25 bits. */
export function newCode(groups: number): string {
  const newGroup = () =>
    Array.from({ length: CHARACTERS_PER_GROUP }, () =>
      ALPHABET.charAt(randomInt(ALPHABET.length)),
    ).join('');
  return Array.from({ length: groups }, newGroup).join('-');
}

/**
 * The result is the same however a person types the code: in any letter case, with the digits of any script, with O for 0
 * or with I or L for 1, and with anything between the groups that is no Latin letter or digit, such as the Japanese `ー`.
 */
export function canonicalCode(typed: string): string {
  return typed
    .normalize('NFKC')
    .toUpperCase()
    .replace(/\p{Nd}/gu, toAsciiDigit)
    .replace(/[^A-Z0-9]/g, '')
    .replaceAll('O', '0')
    .replace(/[IL]/g, '1');
}

/** Unicode puts each set of digits in a row from 0 to 9, and some of these rows directly after each other. */
function toAsciiDigit(digit: string): string {
  const codePoint = digit.codePointAt(0) ?? 0;
  let digitsBefore = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(codePoint - digitsBefore - 1))) digitsBefore += 1;
  return String(digitsBefore % 10);
}
