import { isEmail } from 'class-validator';
import { canonicalEmail } from '../../core/users/account.js';

/**
 * Characters that `isEmail` lets through in some places, although a mailer may read them as the start of a
 * second address or header, or a reader cannot see them.
 */
const UNSAFE_CHARACTERS = /["\s\p{C}\p{Default_Ignorable_Code_Point}]/u;

/** Whether the text is exactly one email address, which is safe to hand to a mailer. */
export function isEmailAddress(text: string): boolean {
  return !UNSAFE_CHARACTERS.test(text) && isEmail(text, { require_tld: false });
}

/** These scripts have letters that look alike. The last entry stands for most others. */
const ALPHABETS = [
  /\p{Script=Latin}/u,
  /\p{Script=Cyrillic}/u,
  /\p{Script=Greek}/u,
  // Chinese, Japanese and Korean are often written together with Latin letters, and cannot be taken for them.
  /[^\p{sc=Latn}\p{sc=Cyrl}\p{sc=Grek}\p{sc=Hani}\p{sc=Hira}\p{sc=Kana}\p{sc=Bopo}\p{sc=Hang}\p{sc=Zyyy}\p{sc=Zinh}]/u,
];

/**
 * Whether the text could pass for another: it mixes alphabets, or has a character that is only another form of
 * an ASCII one, such as a full-width letter.
 *
 * @see https://www.unicode.org/reports/tr39/#Restriction_Level_Detection
 */
function hasLookAlikes(text: string): boolean {
  const outsideAscii = text.replace(/[ -~]/g, '').match(/./gsu) ?? [];
  return (
    ALPHABETS.filter((alphabet) => alphabet.test(text)).length > 1 ||
    outsideAscii.some((character) => /[ -~]/.test(character.normalize('NFKC')))
  );
}

/**
 * Says why an account cannot get this address, at a sign-up or a change of email. It checks the canonical form,
 * because that is what gets mailed and stored. A domain without a dot is nearly always a typing mistake, so it is
 * refused too.
 */
export function problemWithNewEmail(value: unknown): string | undefined {
  if (typeof value !== 'string') return 'must be a string';
  const email = canonicalEmail(value);
  if (!isEmailAddress(email) || !/@(.+\.|localhost$)/.test(email))
    return 'must be one email address';
  if (hasLookAlikes(email.slice(0, email.lastIndexOf('@'))))
    return 'must not mix alphabets, nor have look-alikes such as full-width letters';
  // A unique index on MySQL usually ignores accents. The owner of exämple.com could otherwise take, or probe
  // for, every address at example.com.
  return /@[ -~]+$/.test(email)
    ? undefined
    : 'must have its domain in ASCII, such as xn--exmple-cua.com';
}
