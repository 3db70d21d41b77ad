import { Inject, Injectable } from '@nestjs/common';
import { ALGORITHM_IDS } from '../crypto/algorithms.js';
import { decodeBase64 } from '../crypto/base64.js';
import { Keyring, TAG_BYTES } from '../crypto/keyring.js';
import { PasskeyError, type Ceremony } from '../errors/passkey.error.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { nonceOfSealed } from '../storage/nonce-ids.js';
import { PasskeyStorage } from '../storage/passkey-storage.js';
import type { Expected } from '../webauthn/webauthn.types.js';

const PURPOSES = ['registration', 'login', 'guard', 'app-attest'] as const;

type Party = Pick<RelyingParty, 'id' | 'origins' | 'topOrigins'>;

/** What finishing a ceremony needs to know of its start. */
export interface ChallengePayload {
  purpose: (typeof PURPOSES)[number];
  requireUserVerification: boolean;
  /** The digest of the user, email or credential that it was issued for. */
  subject?: string;
  /** For a registration the user handle; for a guard the digest of the request to confirm. */
  detail?: Buffer;
  conditional?: boolean;
  algorithms?: readonly number[];
}

export interface Challenge extends ChallengePayload {
  nonce: string;
  issuedAt: number;
  expiresAt: number;
  expected: Expected;
}

/** Offsets in the sealed bytes. Their length is fixed, so that it tells nothing. */
const AT = {
  purpose: 0,
  flags: 1,
  issuedAt: 2,
  expiresAt: 8,
  algorithms: 14,
  subject: 18,
  detailLength: 50,
  detail: 51,
  end: 115,
};
const FLAG = { userVerification: 1, conditional: 2, subject: 4 };
const TIME_BYTES = 6;

/** Challenges are sealed, not stored: asking for one writes nothing. */
@Injectable()
export class ChallengeService {
  private readonly keyring: Keyring;

  constructor(
    private readonly storage: PasskeyStorage,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.keyring = new Keyring(settings.secret, 'challenge');
  }

  issue(terms: ChallengePayload, relyingParty: Party): string {
    const { challengeTtlMs, challengeLength } = this.settings;
    return this.keyring
      .seal(encode(terms, challengeTtlMs), relyingParty.id, challengeLength)
      .toString('base64url');
  }

  open(
    value: string,
    relyingParty: Party,
    purposes: readonly ChallengePayload['purpose'][],
    ceremony = ceremonyOf(purposes),
  ): Challenge {
    const sealed = decodeBase64(value) ?? Buffer.alloc(0);
    const plain = this.keyring.open(sealed, relyingParty.id, sealed.length - AT.end - TAG_BYTES);
    const terms = plain && decode(plain);
    if (!terms || !purposes.includes(terms.purpose)) {
      throw new PasskeyError(
        'challenge_invalid',
        'The challenge was not issued for this ceremony; ask for new options.',
        { ceremony },
      );
    }
    if (Date.now() >= terms.expiresAt) {
      throw new PasskeyError(
        'challenge_expired',
        'The challenge has expired; ask for new options.',
        { ceremony },
      );
    }
    const { id: rpId, origins, topOrigins } = relyingParty;
    const expected = {
      challenge: value,
      rpId,
      origins,
      topOrigins,
      requireUserVerification: terms.requireUserVerification,
    };
    return { ...terms, nonce: nonceOfSealed(sealed), expected };
  }

  async spend(challenge: Challenge, ceremony = ceremonyOf([challenge.purpose])): Promise<void> {
    if (await this.storage.nonces.spend(challenge.nonce, challenge.expiresAt)) return;
    throw new PasskeyError('challenge_used', 'The challenge has been used; ask for new options.', {
      ceremony,
    });
  }
}

function ceremonyOf(purposes: readonly ChallengePayload['purpose'][]): Ceremony {
  return purposes.includes('registration') ? 'registration' : 'authentication';
}

function encode(terms: ChallengePayload, ttlMs: number): Buffer {
  const bytes = Buffer.alloc(AT.end);
  const now = Date.now();
  const offered = ALGORITHM_IDS.reduce(
    (bits, id, index) => (terms.algorithms?.includes(id) ? bits | (1 << index) : bits),
    0,
  );
  bytes[AT.purpose] = PURPOSES.indexOf(terms.purpose);
  bytes[AT.flags] =
    (terms.requireUserVerification ? FLAG.userVerification : 0) |
    (terms.conditional ? FLAG.conditional : 0) |
    (terms.subject ? FLAG.subject : 0);
  bytes.writeUIntBE(now, AT.issuedAt, TIME_BYTES);
  bytes.writeUIntBE(now + ttlMs, AT.expiresAt, TIME_BYTES);
  bytes.writeUInt32BE(offered, AT.algorithms);
  bytes.write(terms.subject ?? '', AT.subject, 'hex');
  bytes[AT.detailLength] = terms.detail?.copy(bytes, AT.detail) ?? 0;
  return bytes;
}

function decode(bytes: Buffer): Omit<Challenge, 'nonce' | 'expected'> | undefined {
  const purpose = PURPOSES[bytes.readUInt8(AT.purpose)];
  const has = (flag: number) => (bytes.readUInt8(AT.flags) & flag) !== 0;
  const detailLength = bytes.readUInt8(AT.detailLength);
  return (
    purpose && {
      purpose,
      requireUserVerification: has(FLAG.userVerification),
      conditional: has(FLAG.conditional),
      issuedAt: bytes.readUIntBE(AT.issuedAt, TIME_BYTES),
      expiresAt: bytes.readUIntBE(AT.expiresAt, TIME_BYTES),
      algorithms: ALGORITHM_IDS.filter(
        (_, index) => bytes.readUInt32BE(AT.algorithms) & (1 << index),
      ),
      subject: has(FLAG.subject) ? bytes.toString('hex', AT.subject, AT.detailLength) : undefined,
      detail: detailLength > 0 ? bytes.subarray(AT.detail, AT.detail + detailLength) : undefined,
    }
  );
}
