/**
 * A passkey that another system registered, for `PasskeyService.import`. Bytes can be given as base64url or
 * base64. One of `userHandle`, `userHandleText` and `adoptUserHandle` is required.
 */
export interface ImportedPasskey {
  credentialId: Uint8Array | string;
  /** The public key, as the COSE bytes that WebAuthn gives, as PEM text, or as the 65 bytes of U2F. */
  publicKey: Uint8Array | string;
  /**
   * The `user.id` in the options with which the passkey was created. A string is read as base64. Give `null`
   * for a U2F key, which has none.
   */
  userHandle?: Uint8Array | string | null;
  /** The same, for a handle that is text, such as the user's id `"42"`. Its bytes are the text in UTF-8. */
  userHandleText?: string | number | bigint;
  /**
   * Says that the handle is unknown, whatever the two fields above hold. The first successful authentication
   * that carries a handle then supplies it, for this passkey alone.
   * @default false
   */
  adoptUserHandle?: boolean;
  /**
   * For a PEM key, the number of its algorithm in the COSE registry.
   * @default the usual algorithm for that kind of key, which for RSA is RS256
   */
  algorithm?: number;
  /** @default the module's relying party */
  rpId?: string;
  /** @default 0 */
  counter?: number | bigint | string | null;
  label?: string | null;
  /** @default true */
  enabled?: boolean;
  /**
   * Whether the authenticator checked a PIN or biometrics when the passkey was registered. Until this is
   * true, the passkey cannot meet a demand for user verification.
   * @default false, with a warning in the log
   */
  uvInitialized?: boolean | null;
  /**
   * Whether the passkey can be synced. By default, a synced passkey is not refused for a counter that fails
   * to rise.
   * @default what the passkey says at its first login
   */
  backupEligible?: boolean | null;
  /** @default false */
  backedUp?: boolean | null;
  /** A list, or text such as `"usb,nfc"`. */
  transports?: string[] | string | null;
  aaguid?: string | null;
  metadata?: Record<string, unknown>;
  /** @default now */
  createdAt?: Date | null;
  lastUsedAt?: Date | null;
}
