import type { ObjectLiteral } from '../core/options/object-literal.js';
import { providerOf } from '../core/webauthn/aaguid.js';
import type { Attestation } from '../core/webauthn/attestation/attestation.types.js';
import { notesOf } from './passkey-notes.js';

/**
 * One passkey of a user. You can read it like any TypeORM entity, but change it only through
 * `PasskeyService`, which also ends sessions and sends events.
 *
 * @example
 * ```ts
 * const passkeys: Passkey[] = await passkeyService.list(user);
 * const labels = passkeys.filter((passkey) => passkey.enabled).map((passkey) => passkey.label);
 * ```
 * @see https://www.w3.org/TR/webauthn-3/#credential-record
 */
export class Passkey {
  id!: number;

  /**
   * The owner's id. It has the type of the user entity's primary column, or is a string with a user provider.
   */
  userId!: string | number;

  /**
   * This number is 1 for a user's first passkey, and higher for each later one. If two registrations pick the
   * same number, one of them tries again, and checks `maxPasskeys` again.
   * @internal
   */
  ordinal!: number;

  /** The id of the relying party: the domain for which the passkey was made. */
  rpId!: string;

  /** The id by which the authenticator and the browser know the passkey, as base64url. */
  credentialId!: string;

  /**
   * The hash of `rpId` and `credentialId`, by which a passkey is looked up. The credential id itself can be
   * too long for an index, and a database may compare it without regard to letter case.
   * @internal
   */
  credentialHash!: string;

  /**
   * This field is not loaded by default, so that an app which sends a user with their passkeys as JSON
   * reveals no key.
   * @internal
   */
  publicKey?: string;

  /** The number of the signature algorithm in the COSE registry, such as -7 for ES256. */
  algorithm!: number;

  /**
   * The id by which the authenticator knows the user, as base64url. For a passkey that was imported with
   * `adoptUserHandle`, it is empty until a login supplies it.
   */
  userHandle!: string;

  /** The highest signature counter that the passkey has sent since it was added or last enabled. */
  counter!: number;

  /**
   * The nonce of the challenge that last set `counter`. With it, a store can safely run the same update
   * twice.
   * @internal
   */
  lastNonce?: string;

  /** The name that the user sees in their list of passkeys. */
  label!: string;

  /** A disabled passkey cannot sign in. */
  enabled!: boolean;

  /**
   * A random value that is copied into each token and proof of this passkey. They are valid only while their
   * copy matches, so a new stamp ends them all, even those that the app keeps itself, such as JWTs.
   * @internal
   */
  stamp!: string;

  /** The ways in which a browser can reach the authenticator, such as `usb` or `internal`. */
  transports!: string[];

  /**
   * The id of the authenticator's model. The authenticator can claim any model, unless `attestation` is
   * trusted. Even then an Android app can, if the trust comes from Android's built-in roots.
   */
  aaguid!: string;

  /** Whether the passkey can be synced to other devices, as it said at its latest use. */
  backupEligible!: boolean;

  /** Whether the passkey is synced, as it said at its latest use. */
  backedUp!: boolean;

  /** Whether the module believes this passkey when it says that it checked a PIN or biometrics. */
  uvInitialized!: boolean;

  /** What the registration proved about the authenticator. */
  attestation!: Attestation;

  /** What the browser and the authenticator reported at registration through WebAuthn extensions. */
  capabilities!: {
    discoverable?: boolean;
    prf?: boolean;
    /** Whether a page can keep data with the passkey. */
    largeBlob?: boolean;
    /** When the passkey works without a PIN: always (1), only if the server names it (2), or never (3). */
    credProtect?: number;
    /** The length of the shortest PIN that the authenticator accepted. */
    minPinLength?: number;
  };

  /** Data of your own, which you or a policy set at registration. */
  metadata!: ObjectLiteral;

  createdAt!: Date;

  /** This field is null until the passkey is first used. */
  lastUsedAt!: Date | null;

  /**
   * The owner. It is set only if the user entity has `@HasPasskeys()`, and your query loaded this relation.
   */
  user?: object | null;

  /** The product that keeps the passkey, such as "1Password", if its `aaguid` is a known one. */
  get provider(): string | null {
    return providerOf(this.aaguid);
  }

  /**
   * Leaves out what only the module may know, for an app that sends passkeys to its clients.
   * @internal
   */
  toJSON(): object {
    return hideInternals(Object.assign({}, this));
  }
}

/**
 * Keeps the internal fields out of every list of the passkey's properties, and so out of serializers that ignore
 * `toJSON`, such as Nest's `ClassSerializerInterceptor`. They can still be read.
 * @internal
 */
export function hideInternals<Fields extends Partial<Passkey>>(passkey: Fields): Fields {
  const { stamp, credentialHash, capabilities } = passkey;
  // A query of the app may have selected only some columns.
  if (capabilities) {
    const { mailedTo, addedWith } = notesOf({ capabilities });
    passkey.capabilities = hide({ ...capabilities }, { mailedTo, addedWith });
  }
  return hide(passkey, { stamp, credentialHash });
}

function hide<Target extends object>(target: Target, fields: object): Target {
  for (const [name, value] of Object.entries(fields))
    Object.defineProperty(target, name, {
      value,
      enumerable: false,
      writable: true,
      configurable: true,
    });
  return target;
}
