import { Inject, Injectable } from '@nestjs/common';
import { Keyring } from '../../crypto/keyring.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import {
  openToken,
  refuseIfExpired,
  sealToken,
  tokenRefused,
} from '../../passkeys/sealed-token.js';
import { randomUserHandle } from '../../passkeys/user-handle.service.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';

/** Everything about a user who does not exist yet. It is kept only in their token. */
interface Content {
  email: string;
  name: string;
  userHandle: string;
  /** Whether the token was mailed. If so, whoever holds it can read the mail to `email`. */
  wasMailed: boolean;
  expiresAt: number;
}

/** The content of a sign-up token that was valid when it was opened. */
export interface SignUp extends Content {
  nonce: string;
}

/** Issues and checks sign-up tokens. Nothing is stored for one until its user is created. */
@Injectable()
export class SignUpTokenService {
  private readonly keyring: Keyring;

  constructor(
    private readonly storage: PasskeyStorage,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.keyring = new Keyring(settings.secret, 'sign-up');
  }

  issue(
    fields: Pick<Content, 'email' | 'name' | 'wasMailed'>,
    rpId: string,
    userHandle = randomUserHandle(),
  ): string {
    const content: Content = {
      ...fields,
      userHandle,
      expiresAt: Date.now() + this.settings.enrollmentTtlMs,
    };
    return sealToken(this.keyring, content, rpId);
  }

  /** Checks a token without using it up. Returns undefined if it is not a sign-up token. */
  async open(token: string, rpId: string): Promise<SignUp | undefined> {
    const opened = openToken(this.keyring, token, rpId);
    if (!opened) return undefined;
    const signUp = { ...(opened.content as Content), nonce: opened.nonce };
    refuseIfExpired(signUp.expiresAt);
    if (await this.storage.nonces.isSpent(signUp.nonce)) throw tokenRefused('has been used');
    return signUp;
  }

  /** Uses the token up, in the transaction that creates its user. */
  async spend({ nonce, expiresAt }: SignUp, storage: PasskeyStorage): Promise<void> {
    if (!(await storage.nonces.spend(nonce, expiresAt))) throw tokenRefused('has been used');
  }
}
