import { randomInt } from 'node:crypto';
import { digest } from '../../core/crypto/digest.js';

/** Crockford's base 32, which has no I, L, O or U. Each character holds 5 bits. */
const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';
const GROUPS = 4;
const CHARACTERS_PER_GROUP = 5;

/** A code of 100 random bits, such as `7F3KM-Q9XW2-0BTAE-5HRN8`. */
export function newRecoveryCode(): string {
  const newGroup = () =>
    Array.from({ length: CHARACTERS_PER_GROUP }, () =>
      ALPHABET.charAt(randomInt(ALPHABET.length)),
    ).join('');
  return Array.from({ length: GROUPS }, newGroup).join('-');
}

/**
 * The hash under which a code is stored. It is the same however a person types the code: in any letter case,
 * with the digits of any script, with O for 0 or with I or L for 1, and with anything between the groups that is no
 * Latin letter or digit, such as the Japanese `ー`.
 *
 * Nobody can guess 100 bits, so the hash need not be slow. It uses no key, so codes outlive the app's secret.
 */
export function hashOfRecoveryCode(typed: string): string {
  const characters = typed
    .normalize('NFKC')
    .toUpperCase()
    .replace(/\p{Nd}/gu, toAsciiDigit)
    .replace(/[^A-Z0-9]/g, '');
  return digest('recovery code', characters.replaceAll('O', '0').replace(/[IL]/g, '1'));
}

/** Unicode puts each set of digits in a row from 0 to 9, and some of these rows directly after each other. */
function toAsciiDigit(digit: string): string {
  const codePoint = digit.codePointAt(0) ?? 0;
  let digitsBefore = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(codePoint - digitsBefore - 1))) digitsBefore += 1;
  return String(digitsBefore % 10);
}
