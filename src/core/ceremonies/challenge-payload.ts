import { ALGORITHM_IDS } from '../crypto/algorithms.js';

/** A challenge stores its purpose as the position in this list, so add new purposes at the end. */
const PURPOSES = ['registration', 'login', 'guard', 'app-attest'] as const;

export type ChallengePurpose = (typeof PURPOSES)[number];

/**
 * What the second half of a ceremony must know about the first. It travels encrypted inside the challenge.
 */
export interface ChallengePayload {
  purpose: ChallengePurpose;
  requireUserVerification: boolean;
  /** Who may answer the challenge, as one of `challengeSubjects`. Without it, anyone may. */
  subject?: string;
  /** For a registration: the user handle that the authenticator was given, as base64url. */
  userHandle?: string;
  /** For a registration: whether the browser may add the passkey without a prompt. */
  conditional?: boolean;
  /** For a registration: the algorithms that were offered. */
  algorithms?: readonly number[];
  /** For a challenge from the guard: the digest of the one request that the user is to confirm, in hex. */
  requestDigest?: string;
}

/** The times are in milliseconds since 1970. */
export interface DatedPayload extends ChallengePayload {
  issuedAt: number;
  expiresAt: number;
}

/** Every payload has this length, so that the length of a challenge reveals nothing about its content. */
export const PAYLOAD_BYTES = 115;

/** Where each field begins. `detail` holds the user handle of a registration, or else the request digest. */
const OFFSET = {
  purpose: 0,
  flags: 1,
  issuedAt: 2,
  expiresAt: 8,
  algorithms: 14,
  subject: 18,
  detailLength: 50,
  detail: 51,
};
const FLAG = { requireUserVerification: 1, conditional: 2, hasSubject: 4 };
const TIME_BYTES = 6;

export function encodePayload(payload: DatedPayload): Buffer {
  const bytes = Buffer.alloc(PAYLOAD_BYTES);
  const algorithmBits = ALGORITHM_IDS.reduce(
    (bits, id, index) => (payload.algorithms?.includes(id) ? bits | (1 << index) : bits),
    0,
  );
  bytes[OFFSET.purpose] = PURPOSES.indexOf(payload.purpose);
  bytes[OFFSET.flags] =
    (payload.requireUserVerification ? FLAG.requireUserVerification : 0) |
    (payload.conditional ? FLAG.conditional : 0) |
    (payload.subject ? FLAG.hasSubject : 0);
  bytes.writeUIntBE(payload.issuedAt, OFFSET.issuedAt, TIME_BYTES);
  bytes.writeUIntBE(payload.expiresAt, OFFSET.expiresAt, TIME_BYTES);
  bytes.writeUInt32BE(algorithmBits, OFFSET.algorithms);
  bytes.write(payload.subject ?? '', OFFSET.subject, 'hex');
  bytes[OFFSET.detailLength] =
    payload.purpose === 'registration'
      ? bytes.write(payload.userHandle ?? '', OFFSET.detail, 'base64url')
      : bytes.write(payload.requestDigest ?? '', OFFSET.detail, 'hex');
  return bytes;
}

/** Returns undefined for a purpose that this version does not know. */
export function decodePayload(bytes: Buffer): DatedPayload | undefined {
  const purpose = PURPOSES[bytes.readUInt8(OFFSET.purpose)];
  if (!purpose) return undefined;
  const hasFlag = (flag: number) => (bytes.readUInt8(OFFSET.flags) & flag) !== 0;
  const detailAs = (encoding: 'base64url' | 'hex') =>
    bytes.toString(encoding, OFFSET.detail, OFFSET.detail + bytes.readUInt8(OFFSET.detailLength)) ||
    undefined;
  const algorithmBits = bytes.readUInt32BE(OFFSET.algorithms);
  return {
    purpose,
    requireUserVerification: hasFlag(FLAG.requireUserVerification),
    conditional: hasFlag(FLAG.conditional),
    issuedAt: bytes.readUIntBE(OFFSET.issuedAt, TIME_BYTES),
    expiresAt: bytes.readUIntBE(OFFSET.expiresAt, TIME_BYTES),
    algorithms: ALGORITHM_IDS.filter((_, index) => algorithmBits & (1 << index)),
    subject: hasFlag(FLAG.hasSubject)
      ? bytes.toString('hex', OFFSET.subject, OFFSET.detailLength)
      : undefined,
    userHandle: purpose === 'registration' ? detailAs('base64url') : undefined,
    requestDigest: purpose === 'registration' ? undefined : detailAs('hex'),
  };
}
