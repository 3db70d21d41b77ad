import { Inject, Injectable } from '@nestjs/common';
import { digest } from '../crypto/digest.js';
import { Keyring } from '../crypto/keyring.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { nonceOfSealed } from '../storage/nonce-ids.js';
import { PasskeyStorage } from '../storage/passkey-storage.js';
import type { Passkey } from '../storage/passkey.js';
import { canonicalEmail, type Account } from '../users/account.js';
import { UserService } from '../users/user.service.js';

const PREFIX = 'pke_';

/** The content of an enrollment token that was valid when it was opened. */
export interface Enrollment {
  account: Account;
  nonce: string;
  expiresAt: number;
}

export function isEnrollmentToken(value: string | undefined): value is string {
  return value?.startsWith(PREFIX) ?? false;
}

/**
 * Returns a filter for the passkeys that count against `maxPasskeys`, and that go into `excludeCredentials`.
 * With an enrollment token, disabled passkeys do not count, because the user may be unable to sign in and
 * delete them.
 */
export function countsAgainstNewPasskey(
  enrollment: Enrollment | undefined,
): (passkey: Passkey) => boolean {
  return (passkey) => passkey.enabled || !enrollment;
}

/**
 * Issues and checks enrollment tokens. Such a token lets its holder add one passkey to one account without
 * signing in. Its content is encrypted into the token itself, so nothing is stored until it is used.
 */
@Injectable()
export class EnrollmentTokenService {
  private readonly keyring: Keyring;

  constructor(
    private readonly storage: PasskeyStorage,
    private readonly users: UserService,
    @Inject(SETTINGS) settings: Settings,
  ) {
    this.keyring = new Keyring(settings.secret, 'enrollment');
  }

  issue(account: Account, rpId: string, ttlMs: number): string {
    const content = Buffer.from(
      JSON.stringify([account.id, emailHashOf(account), Date.now() + ttlMs]),
    );
    return PREFIX + this.keyring.seal(content, rpId).toString('base64url');
  }

  /** Checks a token without using it up. `token` may be anything that a client sent. */
  async open(token: unknown, rpId: string): Promise<Enrollment> {
    const value = typeof token === 'string' ? token.trim() : '';
    const sealed = Buffer.from(
      isEnrollmentToken(value) ? value.slice(PREFIX.length) : '',
      'base64url',
    );
    const content = this.keyring.open(sealed, rpId);
    if (!content) throw tokenRefused('is not valid here');
    const [userId, emailHash, expiresAt] = JSON.parse(content.toString()) as [
      string,
      string,
      number,
    ];
    if (Date.now() >= expiresAt) throw tokenRefused('has expired');
    const account = await this.users.find(userId);
    if (!account || emailHashOf(account) !== emailHash)
      throw tokenRefused('is for an account that has changed');
    const nonce = nonceOfSealed(sealed);
    if (await this.storage.nonces.isSpent(nonce)) throw tokenRefused('has been used');
    return { account, nonce, expiresAt };
  }

  /**
   * Uses the token up, and then runs `storePasskey`. Of several callers with the same token, only one
   * succeeds.
   */
  async redeem<T>({ nonce, expiresAt }: Enrollment, storePasskey: () => Promise<T>): Promise<T> {
    if (!(await this.storage.nonces.spend(nonce, expiresAt))) throw tokenRefused('has been used');
    try {
      return await storePasskey();
    } catch (error) {
      // Only a refusal makes the token usable again. After a database error the passkey may have been stored.
      if (error instanceof PasskeyError) await this.storage.nonces.refund(nonce);
      throw error;
    }
  }
}

/**
 * The token holds this hash, so it stops working when the user's email changes. Nor does it work for a later
 * user who gets the same id but has another email.
 */
function emailHashOf({ email }: Account): string {
  return digest(canonicalEmail(email)).slice(0, 16);
}

function tokenRefused(reason: string): PasskeyError {
  return new PasskeyError('unauthenticated', `The enrollment token ${reason}; ask for a new one.`);
}
