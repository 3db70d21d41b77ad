// Rows as each source stores them, for passkeys that the virtual authenticator makes. The columns and their
// encodings follow each source's migration and registration code.
import { createCipheriv, createHmac, createPublicKey, randomBytes, randomUUID } from 'node:crypto';
import {
  fromAsbiin,
  fromAuthJs,
  fromBetterAuth,
  fromLaragear,
  fromLaravelPasskeyApi,
  fromLaravelPasskeys,
  fromSpatie,
} from 'nestjs-passkey/import';
import { toCoseKey } from '../../../src/core/webauthn/public-key.js';
import { newDevice } from '../../support/client.js';

export const AAGUID = 'ea9b8d66-4d01-1d21-3ce4-b6b48cb575d4';
export const APP_KEY = `base64:${randomBytes(32).toString('base64')}`;
const CREATED = '2024-03-01 12:30:00';

/** A passkey on a device of its own, made for the bytes or the text of `handle`. */
export function makePasskey(handle = randomBytes(32), settings?) {
  const device = newDevice(settings);
  // These first bytes are written differently in base64 and base64url, and the length needs padding.
  const id = Buffer.concat([Buffer.of(0xfb, 0xff, 0xfe), randomBytes(13)]);
  const userHandle = Buffer.from(handle).toString('base64url');
  let key;
  const attest = ({ privateKey }) => {
    key = createPublicKey(privateKey);
    return { format: 'none', statement: new Map() };
  };
  device.create(
    { challenge: 'AAAA', rp: { id: 'acme.example' }, user: { id: userHandle } },
    { credentialId: id, attest, counter: 7 },
  );
  const [cose, pem] = [Buffer.from(toCoseKey(key)), key.export({ type: 'spki', format: 'pem' })];
  return { device, id, userHandle, cose, pem };
}

/** The fields that every call of `import` needs, but for the handle. */
export const keyOf = ({ id, cose }) => ({ credentialId: id, publicKey: cose });

const paddedBase64Url = (bytes) =>
  bytes.toString('base64').replaceAll('+', '-').replaceAll('/', '_');

/** laragear.spec.ts reads the output of the real encrypter too. */
function encryptLikeLaravel(text) {
  const [key, ivBytes] = [Buffer.from(APP_KEY.slice(7), 'base64'), randomBytes(16)];
  const cipher = createCipheriv('aes-256-cbc', key, ivBytes);
  const value = Buffer.concat([cipher.update(text), cipher.final()]).toString('base64');
  const iv = ivBytes.toString('base64');
  const mac = createHmac('sha256', key)
    .update(iv + value)
    .digest('hex');
  return btoa(JSON.stringify({ iv, value, mac, tag: '' }));
}

const credentialJson = ({ id, cose, userHandle }) =>
  JSON.stringify({
    publicKeyCredentialId: id.toString('base64url'),
    type: 'public-key',
    transports: ['usb', 'nfc'],
    attestationType: 'none',
    trustPath: [],
    aaguid: AAGUID,
    credentialPublicKey: cose.toString('base64url'),
    userHandle,
    counter: 7,
    backupEligible: true,
    backupStatus: true,
    uvInitialized: true,
  });

const createdAt = new Date('2024-03-01T12:30:00Z');
const usual = {
  label: 'Clé 🔑',
  counter: 7,
  transports: ['usb', 'nfc'],
  aaguid: AAGUID,
  createdAt,
};
const synced = { backupEligible: true, backedUp: true };

/** `types` are the SQL types of the columns that are not text, and `kept` is what an import must store. */
export const SOURCES = {
  xefi: {
    convert: fromLaravelPasskeyApi,
    handleOf: String,
    row: (userId, { id, cose }) => ({
      id: 1,
      passkeeable_type: 'App\\Models\\User',
      passkeeable_id: userId,
      label: usual.label,
      credential_id: id.toString('base64'),
      challenge: 'AAAA',
      public_key: cose.toString('base64'),
      created_at: CREATED,
    }),
    types: { id: 'bigint', passkeeable_id: 'bigint', created_at: 'timestamp' },
    kept: { label: usual.label, counter: 0, createdAt },
  },
  laragear: {
    convert: (row) => fromLaragear(row, { appKey: APP_KEY }),
    // Its own script read the UUID's hex digits as base64.
    handleOf: () => Buffer.from(randomUUID().replaceAll('-', ''), 'base64'),
    row: (userId, { id, pem, userHandle }) => ({
      id: id.toString('base64url'),
      authenticatable_type: 'App\\Models\\User',
      authenticatable_id: userId,
      user_id: userHandle,
      alias: usual.label,
      counter: 7,
      rp_id: 'acme.example',
      origin: 'https://acme.example',
      transports: '["usb","nfc"]',
      aaguid: AAGUID,
      public_key: encryptLikeLaravel(pem),
      attestation_format: 'none',
      certificates: null,
      disabled_at: null,
      created_at: CREATED,
    }),
    types: {
      authenticatable_id: 'bigint',
      counter: 'bigint',
      transports: 'json',
      disabled_at: 'timestamp',
      created_at: 'timestamp',
    },
    kept: { ...usual, enabled: true },
  },
  asbiin: {
    convert: fromAsbiin,
    handleOf: String,
    row: (userId, { id, cose }) => ({
      id: 1,
      user_id: userId,
      name: usual.label,
      credentialId: paddedBase64Url(id),
      type: 'public-key',
      transports: '["usb","nfc"]',
      attestationType: 'none',
      trustPath: '[]',
      aaguid: AAGUID,
      credentialPublicKey: paddedBase64Url(cose),
      counter: 7,
      created_at: CREATED,
    }),
    types: { id: 'bigint', user_id: 'bigint', counter: 'bigint', created_at: 'timestamp' },
    kept: usual,
  },
  spatie: {
    convert: fromSpatie,
    handleOf: String,
    row: (userId, made) => ({
      id: 1,
      authenticatable_id: userId,
      name: usual.label,
      credential_id: '???not the id',
      data: credentialJson(made),
      last_used_at: CREATED,
      created_at: CREATED,
    }),
    types: {
      authenticatable_id: 'bigint',
      data: 'json',
      last_used_at: 'timestamp',
      created_at: 'timestamp',
    },
    kept: { ...usual, ...synced, uvInitialized: true, lastUsedAt: createdAt },
  },
  laravel: {
    convert: fromLaravelPasskeys,
    handleOf: (userId) => createHmac('sha256', 'secret').update(`users|${userId}`).digest(),
    row: (userId, made) => ({
      id: 1,
      user_id: userId,
      name: usual.label,
      credential_id: made.id.toString('base64url'),
      credential: credentialJson(made),
      last_used_at: null,
      created_at: CREATED,
    }),
    types: {
      user_id: 'bigint',
      credential: 'json',
      last_used_at: 'timestamp',
      created_at: 'timestamp',
    },
    kept: { ...usual, ...synced, uvInitialized: true, lastUsedAt: null },
  },
  betterAuth: {
    convert: fromBetterAuth,
    handleOf: () => randomBytes(16).toString('hex'),
    row: (userId, { id, cose }) => ({
      id: 'row',
      name: usual.label,
      publicKey: cose.toString('base64'),
      userId: String(userId),
      credentialID: id.toString('base64url'),
      counter: 7,
      deviceType: 'multiDevice',
      backedUp: true,
      transports: 'usb,nfc',
      createdAt: CREATED,
      aaguid: AAGUID,
    }),
    types: { counter: 'integer', backedUp: 'boolean', createdAt: 'timestamp' },
    kept: { ...usual, ...synced },
  },
  authJs: {
    convert: fromAuthJs,
    handleOf: () => randomBytes(32).toString('hex'),
    row: (userId, { id, cose }) => ({
      credentialID: id.toString('base64'),
      userId: String(userId),
      providerAccountId: id.toString('base64'),
      credentialPublicKey: cose.toString('base64'),
      counter: 7,
      credentialDeviceType: 'singleDevice',
      credentialBackedUp: false,
      transports: 'usb,nfc',
    }),
    types: { counter: 'integer', credentialBackedUp: 'boolean' },
    kept: { counter: 7, transports: ['usb', 'nfc'], backupEligible: false, backedUp: false },
  },
};
