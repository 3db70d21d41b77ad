import { randomBytes } from 'node:crypto';

export const randomHex = (bytes = 16) => randomBytes(bytes).toString('hex');

/** Starts the same call several times at once, and gives the results in sorted order. */
export async function race(call, times = 8) {
  return (await Promise.all(Array.from({ length: times }, (_, index) => call(index)))).sort();
}

/** What `race` gives if exactly one call gave true. */
export const ONE_WINNER = [...Array(7).fill(false), true];

export function passkeyRecord(userId, fields = {}) {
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

/** Stores a passkey of a new user, and gives the record. */
export async function addPasskey(subject, fields?) {
  return subject.storage.passkeys.insert(passkeyRecord(await subject.addUser(), fields));
}

export function tokenRecord(passkey, fields = {}) {
  return {
    id: randomHex(32),
    passkeyId: passkey.id,
    userId: String(passkey.userId),
    stamp: passkey.stamp,
    userVerified: true,
    requestDigest: '',
    verifiedAt: 2 ** 42,
    expiresAt: 2 ** 43,
    ...fields,
  };
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
