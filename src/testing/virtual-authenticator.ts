import { createHash, randomBytes, sign, type KeyObject } from 'node:crypto';
import { toBase64Url } from '../crypto/base64.js';
import { writeAttestationObject, type Cbor } from '../webauthn/authenticator-data.js';
import { newKeyPair } from '../webauthn/key-pair.js';
import type { CreationOptions, RequestOptions } from '../webauthn/options.types.js';
import { toCoseKey } from '../webauthn/public-key.js';

const FLAGS = { userPresent: 0x01, userVerified: 0x04, backupEligible: 0x08, backedUp: 0x10 };
const HAS_CREDENTIAL = 0x40;

/** How the authenticator and its browser behave. Each can be set for all calls, or for one. */
export interface AuthenticatorSettings {
  /** @default `https://` and the options' RP ID */
  origin?: string;
  /** @default the options' RP ID */
  rpId?: string;
  /** @default 'ES256' */
  algorithm?: 'ES256' | 'RS256' | 'EdDSA';
  /** @default 32 random bytes for a new passkey; otherwise the newest one that the options allow */
  credentialId?: Uint8Array;
  /** @default 0 at registration, then one more each time */
  counter?: number;
  /** @default true */
  userPresent?: boolean;
  /** @default true */
  userVerified?: boolean;
  /** @default false */
  backupEligible?: boolean;
  /** @default false */
  backedUp?: boolean;
  /** @default all zeros */
  aaguid?: string;
  /** @default ['internal'] */
  transports?: string[];
  /** @default the one given at registration */
  userHandle?: string | null;
  /** Fields to add to the client data, or to replace in it, such as `topOrigin`. */
  clientData?: Record<string, unknown>;
  /** Makes the attestation statement. Without it, the format is `none`. */
  attest?: (signed: {
    authData: Uint8Array;
    clientDataHash: Uint8Array;
    privateKey: KeyObject;
  }) => { format: string; statement: Map<string, unknown> };
}

interface Key {
  id: Buffer;
  userHandle: string;
  hash: string | null;
  privateKey: KeyObject;
  counter: number;
}

/** A software authenticator with real keys, which answers as a browser's `toJSON()` would. */
export class VirtualAuthenticator {
  readonly #keys: Key[] = [];

  constructor(private readonly settings: AuthenticatorSettings = {}) {}

  /** `navigator.credentials.create()`: the result is the body for `/register`. */
  create(
    options: Pick<CreationOptions, 'challenge' | 'rp' | 'user'>,
    overrides: AuthenticatorSettings = {},
  ) {
    const settings = { rpId: options.rp.id, ...this.settings, ...overrides };
    const hash = settings.algorithm === 'EdDSA' ? null : 'sha256';
    const { publicKey, privateKey } = newKeyPair(settings.algorithm);
    const id = Buffer.from(settings.credentialId ?? randomBytes(32));
    const counter = settings.counter ?? 0;
    this.#keys.push({ id, userHandle: options.user.id, hash, privateKey, counter });

    const aaguid = Buffer.alloc(16);
    aaguid.write(settings.aaguid?.replaceAll('-', '') ?? '', 'hex');
    const idLength = Buffer.from([id.length >> 8, id.length & 0xff]);
    const authData = Buffer.concat([
      authenticatorData(settings, counter, HAS_CREDENTIAL),
      aaguid,
      idLength,
      id,
      toCoseKey(publicKey),
    ]);
    const data = clientData('webauthn.create', options.challenge, options.rp.id, settings);
    const attested = settings.attest?.({ authData, clientDataHash: sha256(data), privateKey });
    const statement = (attested?.statement ?? new Map()) as Cbor;
    return credential(id, {
      clientDataJSON: toBase64Url(data),
      attestationObject: toBase64Url(
        writeAttestationObject({ format: attested?.format ?? 'none', statement, authData }),
      ),
      transports: settings.transports ?? ['internal'],
    });
  }

  /** `navigator.credentials.get()`: the result is the body for `/login` or `/verify`. */
  get(
    options: Pick<RequestOptions, 'challenge' | 'rpId'> & Partial<RequestOptions>,
    overrides: AuthenticatorSettings = {},
  ) {
    const settings = { rpId: options.rpId, ...this.settings, ...overrides };
    const wanted = settings.credentialId
      ? [toBase64Url(settings.credentialId)]
      : (options.allowCredentials ?? []).map(({ id }) => id);
    const key = this.#keys.findLast(
      ({ id }) => wanted.length === 0 || wanted.includes(toBase64Url(id)),
    );
    if (!key) throw new Error('This authenticator holds no passkey that the options allow.');
    key.counter = settings.counter ?? key.counter + 1;
    const authData = authenticatorData(settings, key.counter);
    const data = clientData('webauthn.get', options.challenge, options.rpId, settings);
    return credential(key.id, {
      clientDataJSON: toBase64Url(data),
      authenticatorData: toBase64Url(authData),
      signature: toBase64Url(
        sign(key.hash, Buffer.concat([authData, sha256(data)]), key.privateKey),
      ),
      userHandle: settings.userHandle === undefined ? key.userHandle : settings.userHandle,
    });
  }
}

function sha256(data: Uint8Array | string): Buffer {
  return createHash('sha256').update(data).digest();
}

function authenticatorData(
  settings: AuthenticatorSettings & { rpId: string },
  counter: number,
  extraFlags = 0,
): Buffer {
  const state = { userPresent: true, userVerified: true, ...settings };
  const names = Object.keys(FLAGS) as (keyof typeof FLAGS)[];
  const tail = Buffer.alloc(5);
  tail.writeUInt8(
    names.reduce((flags, name) => (state[name] ? flags | FLAGS[name] : flags), extraFlags),
  );
  tail.writeUInt32BE(counter, 1);
  return Buffer.concat([sha256(settings.rpId), tail]);
}

function clientData(
  type: string,
  challenge: string,
  rpId: string,
  settings: AuthenticatorSettings,
): Buffer {
  const origin = settings.origin ?? `https://${rpId}`;
  return Buffer.from(
    JSON.stringify({ type, challenge, origin, crossOrigin: false, ...settings.clientData }),
  );
}

function credential<Response>(id: Buffer, response: Response) {
  return {
    id: toBase64Url(id),
    rawId: toBase64Url(id),
    type: 'public-key' as const,
    response,
    clientExtensionResults: {},
  };
}
