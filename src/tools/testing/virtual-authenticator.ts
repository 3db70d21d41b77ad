import { createHash, randomBytes, sign, type KeyObject } from 'node:crypto';
import { toBase64Url } from '../../core/crypto/base64.js';
import { writeAttestationObject, type Cbor } from '../../core/webauthn/authenticator-data.js';
import { newKeyPair } from '../../core/webauthn/key-pair.js';
import type { CreationOptions, RequestOptions } from '../../core/webauthn/options.types.js';
import { toCoseKey } from '../../core/webauthn/public-key.js';

/** The bits of the flags byte in the authenticator data. WebAuthn calls them UP, UV, BE and BS. */
const FLAGS = { userPresent: 0x01, userVerified: 0x04, backupEligible: 0x08, backedUp: 0x10 };
/** The bit that WebAuthn calls AT. It says that the id and the public key of a new passkey follow. */
const HAS_CREDENTIAL_FLAG = 0x40;

/**
 * How a `VirtualAuthenticator` and the browser that it stands in for behave. Pass settings to the constructor
 * for all calls, or to `create` or `get` for one call.
 */
export interface AuthenticatorSettings {
  /**
   * The origin of the page.
   * @default `https://` followed by the domain in the server's options
   */
  origin?: string;
  /**
   * The relying party id, which is the domain that the passkey is for.
   * @default the domain in the server's options
   */
  rpId?: string;
  /**
   * The signature algorithm of a new passkey. ML-DSA needs a Node that has it, such as Node 24.
   * @default 'ES256'
   */
  algorithm?: 'ES256' | 'RS256' | 'EdDSA' | 'Ed448' | 'ML-DSA-44' | 'ML-DSA-65' | 'ML-DSA-87';
  /**
   * The id of the passkey to create or to use.
   * @default 32 random bytes for `create`; for `get`, the newest passkey that the server's options allow
   */
  credentialId?: Uint8Array;
  /**
   * The signature counter. A counter that does not rise makes the passkey look as if it was copied.
   * @default 0 at registration, then one more at each use
   */
  counter?: number;
  /**
   * Whether the user touched the device.
   * @default true
   */
  userPresent?: boolean;
  /**
   * Whether the user gave a PIN or biometrics.
   * @default true
   */
  userVerified?: boolean;
  /**
   * Whether the passkey can be synced between devices.
   * @default false
   */
  backupEligible?: boolean;
  /**
   * Whether the passkey is synced now.
   * @default false
   */
  backedUp?: boolean;
  /**
   * The id of the authenticator's model, as a UUID.
   * @default all zeros, which names no model
   */
  aaguid?: string;
  /**
   * How a browser can reach the authenticator, such as `usb` or `nfc`.
   * @default ['internal']
   */
  transports?: string[];
  /**
   * The user id that `get` reports, as base64url. With `null` it reports none.
   * @default the one in the options of the registration
   */
  userHandle?: string | null;
  /**
   * Fields to add to the browser's client data, or to replace in it, such as `topOrigin`.
   * @default {}
   */
  clientData?: Record<string, unknown>;
  /**
   * Makes the attestation statement, which is the signed evidence of the authenticator's model. It gets the
   * two values that a statement must sign, and the private key of the new passkey.
   * @default no attestation (the format `none`)
   */
  attest?: (signed: {
    authData: Uint8Array;
    clientDataHash: Uint8Array;
    privateKey: KeyObject;
  }) => { format: string; statement: Map<string, unknown> };
}

interface StoredKey {
  id: Buffer;
  userHandle: string;
  hash: string | null;
  privateKey: KeyObject;
  counter: number;
}

/**
 * Stands in for the browser and for the authenticator, the device that keeps the passkeys. It makes real keys
 * and signatures, and returns the same JSON as a browser's `credential.toJSON()`.
 *
 * @example
 * ```ts
 * const device = new VirtualAuthenticator({ origin: 'http://localhost:3000' });
 *
 * // `post` is your own function that calls a route of the module and returns the body.
 * await post('register', device.create(await post('register/options')));
 * const { token } = await post('login', device.get(await post('verify/options')));
 * ```
 */
export class VirtualAuthenticator {
  readonly #keys: StoredKey[] = [];

  constructor(private readonly settings: AuthenticatorSettings = {}) {}

  /** @internal */
  addKey(key: StoredKey): void {
    this.#keys.push(key);
  }

  /** Creates a passkey, as `navigator.credentials.create()` does, and returns the body for `/register`. */
  create(
    options: Pick<CreationOptions, 'challenge' | 'rp' | 'user'>,
    overrides: AuthenticatorSettings = {},
  ) {
    const settings = { rpId: options.rp.id, ...this.settings, ...overrides };
    const { algorithm = 'ES256' } = settings;
    const hash = algorithm === 'ES256' || algorithm === 'RS256' ? 'sha256' : null;
    const { publicKey, privateKey } = newKeyPair(algorithm);
    const id = Buffer.from(settings.credentialId ?? randomBytes(32));
    const counter = settings.counter ?? 0;
    this.#keys.push({ id, userHandle: options.user.id, hash, privateKey, counter });

    const aaguid = Buffer.alloc(16);
    aaguid.write(settings.aaguid?.replaceAll('-', '') ?? '', 'hex');
    const idLength = Buffer.from([id.length >> 8, id.length & 0xff]);
    const authData = Buffer.concat([
      encodeAuthenticatorData(settings, counter, HAS_CREDENTIAL_FLAG),
      aaguid,
      idLength,
      id,
      toCoseKey(publicKey),
    ]);
    const clientDataJSON = encodeClientData(
      'webauthn.create',
      options.challenge,
      options.rp.id,
      settings,
    );
    const attested = settings.attest?.({
      authData,
      clientDataHash: sha256(clientDataJSON),
      privateKey,
    });
    const statement = (attested?.statement ?? new Map()) as Cbor;
    return toCredentialJson(id, {
      clientDataJSON: toBase64Url(clientDataJSON),
      attestationObject: toBase64Url(
        writeAttestationObject({ format: attested?.format ?? 'none', statement, authData }),
      ),
      transports: settings.transports ?? ['internal'],
    });
  }

  /**
   * Signs with a passkey, as `navigator.credentials.get()` does, and returns the body for `/login` or
   * `/verify`. It throws if this authenticator has no passkey that the options allow.
   */
  get(
    options: Pick<RequestOptions, 'challenge' | 'rpId'> & Partial<RequestOptions>,
    overrides: AuthenticatorSettings = {},
  ) {
    const settings = { rpId: options.rpId, ...this.settings, ...overrides };
    const allowedIds = settings.credentialId
      ? [toBase64Url(settings.credentialId)]
      : (options.allowCredentials ?? []).map(({ id }) => id);
    const key = this.#keys.findLast(
      ({ id }) => allowedIds.length === 0 || allowedIds.includes(toBase64Url(id)),
    );
    if (!key) throw new Error('This authenticator holds no passkey that the options allow.');
    key.counter = settings.counter ?? key.counter + 1;
    const authData = encodeAuthenticatorData(settings, key.counter);
    const clientDataJSON = encodeClientData(
      'webauthn.get',
      options.challenge,
      options.rpId,
      settings,
    );
    return toCredentialJson(key.id, {
      clientDataJSON: toBase64Url(clientDataJSON),
      authenticatorData: toBase64Url(authData),
      signature: toBase64Url(
        sign(key.hash, Buffer.concat([authData, sha256(clientDataJSON)]), key.privateKey),
      ),
      userHandle: settings.userHandle === undefined ? key.userHandle : settings.userHandle,
    });
  }
}

function sha256(data: Uint8Array | string): Buffer {
  return createHash('sha256').update(data).digest();
}

/** @see https://www.w3.org/TR/webauthn-3/#sctn-authenticator-data */
function encodeAuthenticatorData(
  settings: AuthenticatorSettings & { rpId: string },
  counter: number,
  extraFlags = 0,
): Buffer {
  const state = { userPresent: true, userVerified: true, ...settings };
  const names = Object.keys(FLAGS) as (keyof typeof FLAGS)[];
  const flagsAndCounter = Buffer.alloc(5);
  flagsAndCounter.writeUInt8(
    names.reduce((flags, name) => (state[name] ? flags | FLAGS[name] : flags), extraFlags),
  );
  flagsAndCounter.writeUInt32BE(counter, 1);
  return Buffer.concat([sha256(settings.rpId), flagsAndCounter]);
}

function encodeClientData(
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

function toCredentialJson<Response>(id: Buffer, response: Response) {
  return {
    id: toBase64Url(id),
    rawId: toBase64Url(id),
    type: 'public-key' as const,
    response,
    clientExtensionResults: {},
  };
}
