import type { Requirement } from '../options/ceremony-options.js';

/** Identifies one passkey in the options that the server sends to the browser. */
export interface CredentialDescriptor {
  type: 'public-key';
  /** The passkey's credential id, as base64url. */
  id: string;
  /**
   * How the browser can reach the authenticator, such as `usb` or `internal`. The module always sets this
   * field. An empty list lets the browser try every way.
   */
  transports?: string[];
}

/**
 * The options that start a registration. In the browser, pass them to
 * `PublicKeyCredential.parseCreationOptionsFromJSON`.
 *
 * @see https://www.w3.org/TR/webauthn-3/#dictionary-makecredentialoptions
 */
export interface CreationOptions {
  /** A value that works once, as base64url. The browser includes it in its response. */
  challenge: string;
  /** The relying party, which is the site that the passkey will belong to. `id` is its domain. */
  rp: { id: string; name: string };
  /** The account that the passkey is for. `id` is the user handle, an opaque id in base64url. */
  user: { id: string; name: string; displayName: string };
  /** The signature algorithms that the passkey may use, most preferred first. `alg` is a COSE number. */
  pubKeyCredParams: { type: 'public-key'; alg: number }[];
  /** How long the browser waits for the user, in milliseconds. */
  timeout: number;
  /** Whether the server asks for attestation, which is signed evidence of the authenticator's model. */
  attestation: 'none' | 'indirect' | 'direct' | 'enterprise';
  /** The user's existing passkeys. An authenticator that has one of them does not create another. */
  excludeCredentials: CredentialDescriptor[];
  authenticatorSelection: {
    /** Whether the passkey should be discoverable, which lets the user sign in without typing a name. */
    residentKey: Requirement;
    /** True if `residentKey` is `required`. Older browsers read only this field. */
    requireResidentKey: boolean;
    /** Whether the authenticator should check a PIN or biometrics. */
    userVerification: Requirement;
    /** `platform` asks for the device's built-in authenticator, and `cross-platform` for a separate one. */
    authenticatorAttachment?: 'platform' | 'cross-platform';
  };
  /** The kinds of authenticator that the browser should offer, in order. */
  hints?: readonly string[];
  extensions?: Record<string, unknown>;
}

/**
 * The options that start an authentication. In the browser, pass them to
 * `PublicKeyCredential.parseRequestOptionsFromJSON`.
 *
 * @see https://www.w3.org/TR/webauthn-3/#dictionary-assertion-options
 */
export interface RequestOptions {
  /** A value that works once, as base64url. The passkey's signature covers it. */
  challenge: string;
  /** The relying party id, which is the domain that the passkeys are bound to. */
  rpId: string;
  /** How long the browser waits for the user, in milliseconds. */
  timeout: number;
  /** Whether the authenticator should check a PIN or biometrics. */
  userVerification: Requirement;
  /**
   * The passkeys that may sign. If the list is empty, the browser offers every discoverable passkey of the
   * site.
   */
  allowCredentials: CredentialDescriptor[];
  /** The kinds of authenticator that the browser should offer, in order. */
  hints?: readonly string[];
  extensions?: Record<string, unknown>;
}
