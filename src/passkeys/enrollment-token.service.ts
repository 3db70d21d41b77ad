import { Inject, Injectable } from '@nestjs/common';
import { digest } from '../crypto/digest.js';
import { Keyring } from '../crypto/keyring.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import type { Passkey } from '../storage/typeorm/entities/passkey.entity.js';
import { nonceOf, Nonces } from '../storage/typeorm/stores/nonce.store.js';
import { canonicalEmail, UserService, type Account } from '../users/user.service.js';

const PREFIX = 'pke_';

/** An enrollment token that was valid when it was opened. */
export interface Enrollment {
  account: Account;
  nonce: string;
  expiresAt: number;
}

export function isEnrollmentToken(value: string | undefined): value is string {
  return value?.startsWith(PREFIX) ?? false;
}

/**
 * Tells which of a user's passkeys are excluded from a registration, and count against `maxPasskeys`.
 * With an enrollment token the disabled ones do not: its holder cannot sign in to delete them.
 */
export function countsAgainstNewPasskey(
  enrollment: Enrollment | undefined,
): (passkey: Passkey) => boolean {
  return (passkey) => passkey.enabled || !enrollment;
}

/** A mailed link dies with the address, and is no use to a later user with the same id. */
function mailboxOf({ email }: Account): string {
  return digest(canonicalEmail(email)).slice(0, 16);
}

function refusal(reason: string): PasskeyError {
  return new PasskeyError('unauthenticated', `The enrollment token ${reason}; ask for a new one.`);
}

/** Sealed bearers that are good for adding one passkey. */
@Injectable()
export class EnrollmentTokenService {
  private readonly keyring: Keyring;

  constructor(
    private readonly nonces: Nonces,
    private readonly users: UserService,
    @Inject(SETTINGS) settings: Settings,
  ) {
    this.keyring = new Keyring(settings.secret, 'enrollment');
  }

  issue(account: Account, rpId: string, ttlMs: number): string {
    const plain = Buffer.from(JSON.stringify([account.id, mailboxOf(account), Date.now() + ttlMs]));
    return PREFIX + this.keyring.seal(plain, rpId).toString('base64url');
  }

  /** `token` may be whatever a client sent. */
  async open(token: unknown, rpId: string): Promise<Enrollment> {
    const value = typeof token === 'string' ? token.trim() : '';
    const sealed = Buffer.from(
      isEnrollmentToken(value) ? value.slice(PREFIX.length) : '',
      'base64url',
    );
    const plain = this.keyring.open(sealed, rpId);
    if (!plain) throw refusal('is not valid here');
    const [userId, mailbox, expiresAt] = JSON.parse(plain.toString()) as [string, string, number];
    if (Date.now() >= expiresAt) throw refusal('has expired');
    const account = await this.users.find(userId);
    if (!account || mailboxOf(account) !== mailbox)
      throw refusal('is for an account that has changed');
    const enrollment = { account, nonce: nonceOf(sealed), expiresAt };
    if (await this.nonces.isSpent(enrollment)) throw refusal('has been used');
    return enrollment;
  }

  /** Runs `work` for exactly one caller. A refusal gives the token back; an outage may have stored. */
  async redeem<T>(enrollment: Enrollment, work: () => Promise<T>): Promise<T> {
    if (!(await this.nonces.spend(enrollment))) throw refusal('has been used');
    try {
      return await work();
    } catch (error) {
      if (error instanceof PasskeyError) await this.nonces.refund(enrollment);
      throw error;
    }
  }
}
