/**
 * What the server learned about the authenticator that created a passkey, from the signed statement that the
 * authenticator sent. Without an attestation policy, `format` and `type` are always `none`.
 */
export interface Attestation {
  /** The format of the statement, such as `none`, `packed`, `tpm` or `apple`. */
  format: string;
  /**
   * Only for the format `compound`, which holds several statements: the format of the strongest one.
   * The other fields describe that statement.
   */
  innerFormat?: string;
  /**
   * Which key signed the statement:
   * - `none`: there was no statement, or the module did not read it.
   * - `self`: the passkey's own key, which proves nothing about the model.
   * - `basic`: a key that many devices of one model share.
   * - `attca`, `anonca`: a key that a certificate authority certified for this device, or for this passkey.
   * - `uncertain`: either `basic` or `attca`. The statement does not say which.
   *
   * @see https://www.w3.org/TR/webauthn-3/#sctn-attestation-types
   */
  type: 'none' | 'self' | 'basic' | 'attca' | 'anonca' | 'uncertain';
  /**
   * The statement's certificates as PEM, starting with the authenticator's own. The list is empty for the
   * types `none` and `self`. If they lead to a trusted root, the list has only those that were verified on
   * the way. Otherwise it has whatever the client sent.
   */
  trustPath: string[];
  /** Whether the certificates lead to a root that the attestation policy trusts. */
  trusted: boolean;
  /**
   * Why a statement that has certificates is not trusted, such as "Certificate 1 of the chain has expired."
   * It is for people to read, and its wording may change.
   */
  untrustedReason?: string;
}
