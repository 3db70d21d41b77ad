import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import type { AppAttestKeyRecord } from '../../../storage/app-attest-key.store.js';
import type { AutofillProfileRecord } from '../../../storage/autofill-profile.store.js';
import type { PasskeyStorage } from '../../../storage/passkey-storage.js';
import type {
  PasskeyRecord,
  PasskeyRecordWithKey,
  PasskeyUse,
} from '../../../storage/passkey.store.js';
import type { SessionDetailsRecord } from '../../../storage/session-details.store.js';
import type { TokenRecord } from '../../../storage/token.store.js';
import type { Subject } from './subject.js';

export type NewPasskeyRecord = Omit<PasskeyRecordWithKey, 'id'>;

/** A time in milliseconds that does not fit into 32 bits, and lies centuries ahead. */
export const FAR_FUTURE = 2 ** 43;

/** Text that a query language or a narrow character set would change. */
export const AWKWARD_TEXT = `$label '; -- :id ? $1 \\u0041 "Clé" 🔑 `;

export const USE: PasskeyUse = {
  backupEligible: true,
  backedUp: true,
  lastUsedAt: new Date('2041-01-01T00:00:00.001Z'),
};

export const randomHex = (bytes = 16) => randomBytes(bytes).toString('hex');

export function passkeyRecord(
  userId: string | number,
  fields?: Partial<NewPasskeyRecord>,
): NewPasskeyRecord {
  return {
    userId,
    ordinal: 1,
    rpId: 'acme.example',
    credentialId: randomHex(),
    credentialHash: randomHex(32),
    publicKey: randomHex(),
    algorithm: -7,
    userHandle: randomHex(),
    counter: 0,
    label: 'Clé 🔑',
    enabled: true,
    stamp: randomHex(),
    transports: ['usb', 'nfc'],
    aaguid: '00000000-0000-0000-0000-000000000000',
    backupEligible: false,
    backedUp: false,
    uvInitialized: false,
    attestation: { format: 'none', type: 'none', trustPath: [], trusted: false },
    capabilities: { discoverable: true },
    metadata: { nested: [1, null, 'ü'] },
    createdAt: new Date('2040-01-02T03:04:05.678Z'),
    lastUsedAt: null,
    ...fields,
  };
}

export async function insertPasskey(
  storage: PasskeyStorage,
  passkey: NewPasskeyRecord,
): Promise<PasskeyRecord> {
  const outcome = await storage.passkeys.insert(passkey);
  if (typeof outcome === 'string') assert.fail(`A new passkey was refused as "${outcome}".`);
  return outcome;
}

/** Stores a passkey of a new user. */
export async function addPasskey(
  { storage, newUser }: Subject,
  fields?: Partial<NewPasskeyRecord>,
): Promise<PasskeyRecord> {
  return insertPasskey(storage, passkeyRecord(await newUser(), fields));
}

export async function readPasskey(
  storage: PasskeyStorage,
  { id }: PasskeyRecord,
): Promise<PasskeyRecord | undefined> {
  return (await storage.passkeys.findById(id))?.passkey;
}

export function tokenRecord(passkey: PasskeyRecord, fields?: Partial<TokenRecord>): TokenRecord {
  return {
    id: randomHex(32),
    passkeyId: passkey.id,
    userId: String(passkey.userId),
    stamp: passkey.stamp,
    userVerified: true,
    requestDigest: '',
    verifiedAt: 2 ** 42,
    expiresAt: FAR_FUTURE,
    ...fields,
  };
}

export async function addToken(
  storage: PasskeyStorage,
  passkey: PasskeyRecord,
  fields?: Partial<TokenRecord>,
): Promise<TokenRecord> {
  const token = tokenRecord(passkey, fields);
  assert.equal(await storage.tokens.insert({ ...token }), 'stored');
  return token;
}

export function sessionDetailsRecord(id: string): SessionDetailsRecord {
  return { id, isTrustedDevice: true, ip: '::1', userAgent: AWKWARD_TEXT };
}

export function profileRecord(userId: string | number): AutofillProfileRecord {
  return { id: randomHex(32), userId, sealed: 'first', version: 2 ** 42 };
}

export function appAttestKeyRecord(): AppAttestKeyRecord {
  return {
    id: randomHex(32),
    environment: 'production',
    publicKey: 'key',
    counter: 0,
    createdAt: new Date('2040-01-02T03:04:05.678Z'),
    lastUsedAt: null,
  };
}

export async function collect<T>(iterable: AsyncIterable<T>): Promise<T[]> {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
