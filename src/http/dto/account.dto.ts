import { IsOptional, IsString } from 'class-validator';
import { hasLookAlikes, isEmailAddress } from '../../account/mail/email-address.js';
import { canonicalEmail } from '../../users/account.js';
import { CheckedBy, IsOneLine, IsShortText } from './read-body.js';

function problemWithEmail(value: unknown): string | undefined {
  if (typeof value !== 'string') return 'must be a string';
  return isEmailAddress(canonicalEmail(value)) ? undefined : 'must be one email address';
}

/**
 * It checks the canonical form, because that is what gets mailed and stored. A domain without a dot is nearly
 * always a typing mistake, so it is refused too.
 */
function problemWithNewEmail(value: unknown): string | undefined {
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

export class SignUpDto {
  @CheckedBy('isEmail', problemWithNewEmail) email!: string;
  @IsOptional() @IsOneLine() name?: string;
  @IsOptional() @IsString() earlier_token?: string;
}

export class RecoverDto {
  // No mail could go to anything else, and the user would wait for it in vain.
  @CheckedBy('isEmail', problemWithEmail) email!: string;
}

export class CreateCodesDto {
  @IsOptional() @IsShortText() replaces?: string;
}

export class RecoverByCodeDto {
  // This is not checked as an email address, because some apps sign users in by a user name.
  @IsOneLine() email!: string;
  @IsShortText() code!: string;
}
