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
} from './readers.js';

/** Which authenticators may register, and what is recorded of them. */
export interface AttestationPolicy {
  /** What the browser is asked for. */
  conveyance: 'indirect' | 'direct' | 'enterprise';
  /**
   * PEM certificates that a chain may end in, beside the vendor roots of its format.
   * @default []
   */
  trustAnchors?: readonly string[];
  /** A FIDO Metadata Service blob; with `trustAnchors`, if another root than FIDO's signed it. */
  metadata?: string | { blob: string; trustAnchors?: readonly string[] };
  /**
   * Refuses an attestation that is not trusted.
   * @default false
   */
  requireTrusted?: boolean;
  /** Refuses every other model. It implies `requireTrusted`. */
  allowAaguids?: readonly string[];
  /** Without `requireTrusted`, this stops only authenticators that tell the truth. */
  denyAaguids?: readonly string[];
}

/** Text, or the bytes of a file that was read without an encoding. */
const fileText: Reader<string> = (value, name) =>
  text(isUint8Array(value) ? new TextDecoder().decode(value) : value, name);

/** One PEM certificate, or a bundle of them. */
export const certificates: Reader<string[]> = (value, name) => {
  const blocks = pemBlocks(fileText(value, name));
  try {
    if (blocks.length > 0) return blocks.map((block) => new X509Certificate(block).toString());
  } catch {
    // Refused below.
  }
  return invalid(name, 'must be a PEM certificate, from -----BEGIN CERTIFICATE----- on');
};

const anchors: Reader<readonly string[]> = (value, name) =>
  listOf(certificates)(value, name).flat();

const blob: Reader<string> = (value, name) => {
  const jwt = fileText(value, name).replace(/\s/g, '');
  return jwt.split('.').length === 3
    ? jwt
    : invalid(name, 'must be the content of a metadata blob, a JWT');
};

const metadataFields = record({ blob, trustAnchors: optional(anchors) });

export type MetadataSource = ReturnType<typeof metadataFields>;

const metadata: Reader<MetadataSource> = (value, name) =>
  metadataFields(isRecord(value) && !isUint8Array(value) ? value : { blob: value }, name);

/** What it gives is itself a valid policy. */
export const attestationPolicy = record({
  conveyance: oneOf(['indirect', 'direct', 'enterprise']),
  trustAnchors: withDefault(anchors, []),
  metadata: optional(metadata),
  requireTrusted: withDefault(flag, false),
  allowAaguids: optional(listOf(aaguid, { min: 1 })),
  denyAaguids: withDefault(listOf(aaguid), []),
});

export type ResolvedAttestationPolicy = ReturnType<typeof attestationPolicy>;
