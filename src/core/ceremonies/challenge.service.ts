import { Inject, Injectable } from '@nestjs/common';
import { decodeBase64 } from '../crypto/base64.js';
import { Keyring, nonceOfSealed, TAG_BYTES } from '../crypto/keyring.js';
import { PasskeyError, type Ceremony } from '../errors/passkey.error.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import type { Expected } from '../webauthn/webauthn.types.js';
import {
  decodePayload,
  encodePayload,
  PAYLOAD_BYTES,
  type ChallengePayload,
  type ChallengePurpose,
  type DatedPayload,
} from './challenge-payload.js';
import { digest } from '../crypto/digest.js';
import { canonicalEmail, type Account } from '../users/account.js';

/**
 * A challenge can be limited to one user, one email or one passkey. That is its subject. Each
 * subject is a hash, so that all kinds have the same length.
 */
export const challengeSubjects = {
  user: ({ id }: Account) => digest('user', id),
  email: (email: string) => digest('email', canonicalEmail(email)),
  credential: (credentialId: string) => digest('credential', credentialId),
};

type ChallengeSite = Pick<RelyingParty, 'id' | 'origins' | 'topOrigins' | 'appId'>;

/** A challenge that this app issued and that has not expired. It may have been used already. */
export interface Challenge extends DatedPayload {
  /** The id under which the challenge is stored once it is used. */
  nonce: string;
  /** What `WebAuthnService` must find in the response to this challenge. */
  expected: Expected;
}

/**
 * Issues challenges, checks them, and uses them up. A challenge is not stored when it is issued. Instead it
 * carries its own payload, sealed (encrypted and authenticated) with the app's secret. So a flood of requests
 * for options writes nothing to the database.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-cryptographic-challenges
 */
@Injectable()
export class ChallengeService {
  private readonly keyring: Keyring;

  constructor(
    private readonly storage: PasskeyStorage,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.keyring = new Keyring(settings.secret, 'challenge');
  }

  issue(payload: ChallengePayload, relyingParty: ChallengeSite): string {
    const { challengeTtlMs, challengeLength } = this.settings;
    const issuedAt = Date.now();
    const bytes = encodePayload({ issuedAt, expiresAt: issuedAt + challengeTtlMs, ...payload });
    return this.keyring.seal(bytes, relyingParty.id, challengeLength).toString('base64url');
  }

  /**
   * Checks that the challenge was issued for this relying party and one of these purposes, and has not
   * expired.
   *
   * @param ceremony - It decides the HTTP status of a refusal.
   * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 8)
   * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 11)
   */
  open(
    value: string,
    relyingParty: ChallengeSite,
    purposes: readonly ChallengePurpose[],
    ceremony = ceremonyOf(purposes),
  ): Challenge {
    const sealed = decodeBase64(value) ?? Buffer.alloc(0);
    // The random part is whatever length is left, so a challenge still opens after `challengeLength` has
    // changed.
    const nonceBytes = sealed.length - PAYLOAD_BYTES - TAG_BYTES;
    const bytes = this.keyring.open(sealed, relyingParty.id, nonceBytes);
    const payload = bytes && decodePayload(bytes);
    if (!payload || !purposes.includes(payload.purpose)) {
      throw new PasskeyError(
        'challenge_invalid',
        'The challenge was not issued for this ceremony; ask for new options.',
        { ceremony },
      );
    }
    if (Date.now() >= payload.expiresAt) {
      throw new PasskeyError(
        'challenge_expired',
        'The challenge has expired; ask for new options.',
        { ceremony },
      );
    }
    const { id: rpId, appId, origins, topOrigins } = relyingParty;
    const { requireUserVerification } = payload;
    const expected = {
      challenge: value,
      rpId,
      appId,
      origins,
      topOrigins,
      requireUserVerification,
    };
    return { nonce: nonceOfSealed(sealed), expected, ...payload };
  }

  /**
   * Uses the challenge up. Of all requests that answer one challenge, on any instance, only one gets past
   * this.
   */
  async spend(challenge: Challenge, ceremony = ceremonyOf([challenge.purpose])): Promise<void> {
    if (await this.storage.nonces.spend(challenge.nonce, challenge.expiresAt)) return;
    throw new PasskeyError('challenge_used', 'The challenge has been used; ask for new options.', {
      ceremony,
    });
  }
}

function ceremonyOf(purposes: readonly ChallengePurpose[]): Ceremony {
  return purposes.includes('registration') ? 'registration' : 'authentication';
}
