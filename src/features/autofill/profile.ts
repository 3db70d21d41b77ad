import { isDate } from 'node:util/types';
import { IsOptional } from 'class-validator';
import { validationFailed } from '../../core/errors/passkey.error.js';
import { CheckedBy, IsOneLine } from '../../nest/routing/read-body.js';

const MAX_ADDRESS_LENGTH = 1000;
const MAX_METHOD_LENGTH = 40;
/**
 * This limit keeps card numbers, which have 12 digits or more, out of the name of a payment method. It leaves
 * room for a card's last four digits and its expiry date.
 */
const MAX_METHOD_DIGITS = 8;

/**
 * The details that a user saves to fill forms with. Each but `address` is one line of up to 255 characters.
 */
export interface AutofillDetails {
  name?: string;
  email?: string;
  /** The postal address. It may have up to 1,000 characters, on any number of lines. */
  address?: string;
  phone?: string;
}

/** Everything that the module stores for one user. It is encrypted as one value. */
export interface Profile {
  details: AutofillDetails;
  /** Each purchase is the name of its payment method, and its time in milliseconds since 1970. */
  purchases: [string, number][];
}

function addressProblem(value: unknown): string | undefined {
  if (typeof value !== 'string') return 'must be a string';
  if (/(?![\t\r\n])[\p{Cc}\p{Cs}]/u.test(value)) return 'must hold no control characters';
  return Array.from(value.trim()).length > MAX_ADDRESS_LENGTH
    ? `must be at most ${MAX_ADDRESS_LENGTH} characters`
    : undefined;
}

export class ProfileDto implements AutofillDetails {
  @IsOptional() @IsOneLine() name?: string;
  @IsOptional() @IsOneLine() email?: string;
  @IsOptional() @CheckedBy('isAddress', addressProblem) address?: string;
  @IsOptional() @IsOneLine() phone?: string;
}

/** Removes the spaces around each detail, and converts the line ends in the address to `\n`. */
export function normalizeDetails({ name, email, address, phone }: ProfileDto): AutofillDetails {
  return {
    name: name?.trim(),
    email: email?.trim(),
    address: address?.trim().replace(/\r\n?/g, '\n'),
    phone: phone?.trim(),
  };
}

/**
 * Checks the payment method and the time of a purchase, and returns them as an entry of `Profile.purchases`.
 */
export function readPurchase(given: unknown, at: unknown): [string, number] {
  const method = typeof given === 'string' ? given.trim().replace(/\s+/g, ' ') : '';
  if (!method || Array.from(method).length > MAX_METHOD_LENGTH)
    throw validationFailed({
      method: [`method must be a name of 1 to ${MAX_METHOD_LENGTH} characters`],
    });
  if ((method.match(/\p{N}/gu)?.length ?? 0) > MAX_METHOD_DIGITS)
    throw validationFailed({ method: ['method must be a name, never a card or account number'] });
  if (!isDate(at) || Number.isNaN(at.getTime()))
    throw validationFailed({ at: ['at must be a Date'] });
  // A time in the future is replaced by the current time. Otherwise that purchase would count more than all
  // real ones until its time came.
  return [method, Math.min(at.getTime(), Date.now())];
}
