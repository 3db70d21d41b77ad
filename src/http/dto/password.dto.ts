import { Matches } from 'class-validator';
import type { PasskeyRequest } from '../../request/http-exchange.js';
import { isBlank, isRecord } from '../../request/json-values.js';
import { CheckedBy, IsOneLine, readBody } from './read-body.js';

const MAX_PASSWORD_LENGTH = 1024;

function problemWithPassword(value: unknown): string | undefined {
  if (typeof value !== 'string') return 'must be a string';
  // Some directories take an empty password for an anonymous login, and report a success.
  if (value.length === 0 || value.length > MAX_PASSWORD_LENGTH)
    return `must have 1 to ${MAX_PASSWORD_LENGTH} characters`;
  // Some hashing libraries ignore what follows this character, and others throw.
  return value.includes('\0') ? 'must hold no NUL character' : undefined;
}

class PasswordLoginDto {
  // This is not checked as an email address, because some apps sign users in by a user name.
  @Matches(/\S/, { message: '$property is required' }) @IsOneLine() email!: string;
  @CheckedBy('isPassword', problemWithPassword) password!: string;
}

/**
 * Whether the body of `/login` has a password and no passkey. A body with both is a passkey login, however
 * broken, so that a passkey that fails never falls back to the password.
 */
export function isPasswordLogin({ body }: PasskeyRequest): boolean {
  return (
    isRecord(body) && body.password !== undefined && isBlank(body.rawId) && isBlank(body.response)
  );
}

/** The password is given back as it was typed, because its spaces are a part of it. */
export function readPasswordLogin(request: PasskeyRequest): PasswordLoginDto {
  return readBody(new PasswordLoginDto(), request, { keepBlank: true });
}
