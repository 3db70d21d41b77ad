import { X509Certificate } from 'node:crypto';
import { isUint8Array } from 'node:util/types';
import { pemBlocks } from '../crypto/pem.js';
import { isRecord } from '../request/json-values.js';
import {
  aaguid,
  flag,
  invalid,
  listOf,
  oneOf,
  optional,
  record,
  text,
  withDefault,
  type Reader,
  type ReadersOf,
} from './readers.js';

/**
 * Says which models of authenticator (security keys, phones and password managers) may create a passkey.
 *
 * An authenticator proves its model with an attestation: a signed statement, whose certificates lead to the
 * vendor's root. Most synced passkeys have no attestation. If you require one, your users will need security
 * keys or managed devices.
 *
 * @example
 * ```ts
 * const attestation: AttestationPolicy = {
 *   conveyance: 'direct',
 *   trustAnchors: [readFileSync('vendor-root.pem', 'utf8')],
 *   allowAaguids: ['cb69481e-8ff7-4039-93ec-0a2729a154a8'],
 * };
 * ```
 */
export interface AttestationPolicy {
  /**
   * What to ask the browser for:
   * - `direct`: the authenticator's own statement.
   * - `indirect`: a statement that the browser may make anonymous.
   * - `enterprise`: a statement that may identify the single device.
   */
  conveyance: 'indirect' | 'direct' | 'enterprise';
  /**
   * The root certificates that you trust, as PEM. One entry may hold several certificates. The module also
   * trusts the built-in vendor roots of the Android and Apple formats.
   * @default []
   */
  trustAnchors?: readonly string[];
  /**
   * The content of the "blob", the signed file in which the FIDO Metadata Service lists the roots and the
   * known flaws of each model. You download it yourself. For a blob that FIDO did not sign, give
   * `{ blob, trustAnchors }` with the roots of its signer. `AttestationMetadataService` replaces the blob while
   * the app runs.
   * @default no metadata
   */
  metadata?: string | { blob: string; trustAnchors?: readonly string[] };
  /**
   * Refuses a passkey whose certificates do not lead to a trusted root. Without this option, the module only
   * records the result in `passkey.attestation.trusted`.
   * @default false
   */
  requireTrusted?: boolean;
  /**
   * Allows only these models, each named by its id (AAGUID). It implies `requireTrusted`, because an
   * untrusted authenticator can claim any AAGUID.
   * @default every model
   */
  allowAaguids?: readonly string[];
  /**
   * Refuses these models. Without `requireTrusted`, an authenticator can avoid this by claiming another
   * AAGUID.
   * @default []
   */
  denyAaguids?: readonly string[];
}

/** Reads text. It also accepts bytes, which is what `readFileSync` returns when it is given no encoding. */
export const fileText: Reader<string> = (value, name) =>
  text(isUint8Array(value) ? new TextDecoder().decode(value) : value, name);

/** Reads PEM text that holds one or more certificates, and returns each certificate as its own PEM text. */
export const certificates: Reader<string[]> = (value, name) => {
  const blocks = pemBlocks(fileText(value, name));
  try {
    if (blocks.length > 0) return blocks.map((block) => new X509Certificate(block).toString());
  } catch {
    // A block that is not a certificate gets the same error, below, as text that has no block.
  }
  return invalid(name, 'must be a PEM certificate, from -----BEGIN CERTIFICATE----- on');
};

const certificateList: Reader<readonly string[]> = (value, name) =>
  listOf(certificates)(value, name).flat();

// The blob is checked only when it is loaded. This reader runs at every registration, and must stay fast.
const metadataFields = record({ blob: fileText, trustAnchors: optional(certificateList) });

export type MetadataSource = ReturnType<typeof metadataFields>;

const metadata: Reader<MetadataSource> = (value, name) =>
  metadataFields(isRecord(value) && !isUint8Array(value) ? value : { blob: value }, name);

/**
 * Reads an `AttestationPolicy`. The result must itself be valid input for this reader, because
 * `WebAuthnService` reads the policy again, even if the module has already read it at start-up.
 */
export const attestationPolicy = record({
  conveyance: oneOf(['indirect', 'direct', 'enterprise']),
  trustAnchors: withDefault(certificateList, []),
  metadata: optional(metadata),
  requireTrusted: withDefault(flag, false),
  allowAaguids: optional(listOf(aaguid, { min: 1 })),
  denyAaguids: withDefault(listOf(aaguid), []),
} satisfies ReadersOf<AttestationPolicy>);

export type ResolvedAttestationPolicy = ReturnType<typeof attestationPolicy>;
