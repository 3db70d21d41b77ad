import { isDate } from 'node:util/types';
import { IsOptional } from 'class-validator';
import { validationFailed } from '../errors/passkey.error.js';
import { IsOneLine, Passes } from '../http/dto/read-body.js';

const MAX_ADDRESS = 1000;
const MAX_METHOD = 40;
/** Room for the last four digits and an expiry date. A card number has 12 or more. */
const MAX_METHOD_DIGITS = 8;

/** What a person saves for forms. */
export interface AutofillDetails {
  name?: string;
  email?: string;
  /** May have several lines. */
  address?: string;
  phone?: string;
}

/** What is encrypted. A purchase is its method, and its time in milliseconds since 1970. */
export interface Profile {
  details: AutofillDetails;
  purchases: [string, number][];
}

function addressProblem(value: unknown): string | undefined {
  if (typeof value !== 'string') return 'must be a string';
  if (/(?![\t\r\n])[\p{Cc}\p{Cs}]/u.test(value)) return 'must hold no control characters';
  return Array.from(value.trim()).length > MAX_ADDRESS
    ? `must be at most ${MAX_ADDRESS} characters`
    : undefined;
}

export class ProfileDto implements AutofillDetails {
  @IsOptional() @IsOneLine() name?: string;
  @IsOptional() @IsOneLine() email?: string;
  @IsOptional() @Passes('isAddress', addressProblem) address?: string;
  @IsOptional() @IsOneLine() phone?: string;
}

export function tidy({ name, email, address, phone }: ProfileDto): AutofillDetails {
  return {
    name: name?.trim(),
    email: email?.trim(),
    address: address?.trim().replace(/\r\n?/g, '\n'),
    phone: phone?.trim(),
  };
}

export function readPurchase(given: unknown, at: unknown): [string, number] {
  const method = typeof given === 'string' ? given.trim().replace(/\s+/g, ' ') : '';
  if (!method || Array.from(method).length > MAX_METHOD)
    throw validationFailed({ method: [`method must be a name of 1 to ${MAX_METHOD} characters`] });
  if ((method.match(/\p{N}/gu)?.length ?? 0) > MAX_METHOD_DIGITS)
    throw validationFailed({ method: ['method must be a name, never a card or account number'] });
  if (!isDate(at) || Number.isNaN(at.getTime()))
    throw validationFailed({ at: ['at must be a Date'] });
  // A purchase in the future would outweigh all real ones until then.
  return [method, Math.min(at.getTime(), Date.now())];
}
