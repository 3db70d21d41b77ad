import { Inject, Injectable } from '@nestjs/common';
import { Keyring } from '../crypto/keyring.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { PasskeyStorage } from '../storage/passkey-storage.js';
import type { Account } from '../users/account.js';
import { UserService } from '../users/user.service.js';
import {
  accountOfToken,
  emailHashOf,
  openToken,
  refuseIfExpired,
  sealToken,
  tokenRefused,
} from './sealed-token.js';
import { LinkNumbers } from './ways-in/link-numbers.js';
import type { LockedAccount } from './ways-in/locked-account.js';

/** What is sealed in a token. Those of version 0.1.0 lack the last two entries, and those of 0.2.0 the last. */
type Content = [
  userId: string,
  emailHash: string,
  expiresAt: number,
  mayLogIn?: boolean,
  number?: number,
];

/** The content of an enrollment token that was valid when it was opened. */
export interface Enrollment {
  account: Account;
  nonce: string;
  expiresAt: number;
  /** Whether the registration may also sign the user in. */
  mayLogIn: boolean;
  /** The user's current number when the token was issued. See `LinkNumbers`. */
  number: number;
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
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.keyring = new Keyring(settings.secret, 'enrollment');
  }

  using(storage: PasskeyStorage): EnrollmentTokenService {
    return new EnrollmentTokenService(storage, this.users, this.settings);
  }

  async issue(account: Account, rpId: string, ttlMs: number, mayLogIn: boolean): Promise<string> {
    const number = await numbersOf(account, this.storage).current();
    const content: Content = [
      account.id,
      emailHashOf(account),
      Date.now() + ttlMs,
      mayLogIn,
      number,
    ];
    return sealToken(this.keyring, content, rpId);
  }

  /** Checks a token without using it up. `token` may be anything that a client sent. */
  async open(token: unknown, rpId: string): Promise<Enrollment> {
    const { content, nonce } = openToken(this.keyring, token, rpId) ?? {};
    if (!nonce) throw tokenRefused('is not valid here');
    const [userId, emailHash, expiresAt, mayLogIn = false, number = 0] = content as Content;
    refuseIfExpired(expiresAt);
    const account = await accountOfToken(this.users, userId, emailHash);
    if (await this.storage.nonces.isSpent(nonce)) throw tokenRefused('has been used');
    const enrollment = { account, nonce, expiresAt, mayLogIn, number };
    await refuseIfEnded(enrollment, this.storage);
    return enrollment;
  }

  /** Checks the token again and uses it up, in the transaction that stores its passkey. */
  async spend(enrollment: Enrollment, { storage }: LockedAccount): Promise<void> {
    await refuseIfEnded(enrollment, storage);
    if (!(await storage.nonces.spend(enrollment.nonce, enrollment.expiresAt)))
      throw tokenRefused('has been used');
  }
}

function numbersOf({ id }: Account, { nonces }: PasskeyStorage): LinkNumbers {
  return new LinkNumbers(nonces, 'enrollment', id);
}

async function refuseIfEnded({ account, number }: Enrollment, storage: PasskeyStorage) {
  if (await numbersOf(account, storage).hasEnded(number)) throw tokenRefused('has been cancelled');
}
