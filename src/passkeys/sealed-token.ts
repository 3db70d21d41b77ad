import { digest } from '../crypto/digest.js';
import { nonceOfSealed, type Keyring } from '../crypto/keyring.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { canonicalEmail, type Account } from '../users/account.js';
import type { UserService } from '../users/user.service.js';

/** The tokens for enrollment, sign-up and recovery share this prefix, because a client uses all three alike. */
const PREFIX = 'pke_';

export function isEnrollmentToken(value: string | undefined): value is string {
  return value?.startsWith(PREFIX) ?? false;
}

/** Makes a token that holds `content`, encrypted. It is valid only at this relying party. */
export function sealToken(keyring: Keyring, content: unknown, rpId: string): string {
  return PREFIX + keyring.seal(Buffer.from(JSON.stringify(content)), rpId).toString('base64url');
}

/** Returns undefined unless `sealToken` made the token, with this keyring and relying party. */
export function openToken(
  keyring: Keyring,
  token: unknown,
  rpId: string,
): { content: unknown; nonce: string } | undefined {
  const value = typeof token === 'string' ? token.trim() : '';
  const sealed = Buffer.from(
    isEnrollmentToken(value) ? value.slice(PREFIX.length) : '',
    'base64url',
  );
  const json = keyring.open(sealed, rpId)?.toString();
  return json === undefined
    ? undefined
    : { content: JSON.parse(json), nonce: nonceOfSealed(sealed) };
}

export function refuseIfExpired(expiresAt: number): void {
  if (Date.now() >= expiresAt) throw tokenRefused('has expired');
}

/** Finds the account for which a token was issued. It refuses the token if that account is gone or changed. */
export async function accountOfToken(
  users: UserService,
  userId: string,
  emailHash: string,
): Promise<Account> {
  const account = await users.find(userId);
  if (!account || emailHashOf(account) !== emailHash)
    throw tokenRefused('is for an account that has changed');
  return account;
}

/**
 * The token holds this hash, so it stops working when the user's email changes. Nor does it work for a later
 * user who gets the same id but has another email.
 */
export function emailHashOf({ email }: Pick<Account, 'email'>): string {
  return digest(canonicalEmail(email)).slice(0, 16);
}

export function tokenRefused(reason: string): PasskeyError {
  return new PasskeyError('unauthenticated', `The enrollment token ${reason}; ask for a new one.`);
}
