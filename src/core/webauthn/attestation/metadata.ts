import { Logger } from '@nestjs/common';
import type { MetadataSource } from '../../options/attestation-policy.js';
import { invalid } from '../../options/readers.js';
import {
  findCompromisedModels,
  readModels,
  type AuthenticatorModel,
  type AuthenticatorModels,
} from './authenticator-models.js';
import { Certificate, verifyChain } from './certificate.js';
import { readJwt } from './jwt.js';
import { VENDOR_ROOTS } from './vendor-roots.js';

// The FIDO Metadata Service publishes a signed file, the "blob", that describes models of authenticator. For
// each model it lists the root certificates of the vendor, and any security problems that were reported.

/**
 * The host name that the certificate of the blob's signer must have. A valid chain is not enough, because
 * FIDO uses the roots of a public certificate authority, from which anybody can buy a certificate.
 */
const FIDO_SIGNER = 'mds.fidoalliance.org';
const MAX_CACHED_BLOBS = 4;
const WARNING_INTERVAL_MS = 60 * 60 * 1000;

/** A blob whose signature is right. Its signer may have expired, which `findSignerProblem` tells. */
export class Metadata {
  readonly models: AuthenticatorModels;
  readonly compromisedModels: AuthenticatorModel[];
  /** The service gives each new blob a higher number. It is 0 if the blob has none. */
  readonly serialNumber: number;
  private readonly nextUpdate: string;
  private readonly signerChain: Certificate[];
  private readonly signerAnchors: Certificate[];
  private lastWarningAt = -Infinity;

  constructor({ blob, trustAnchors }: MetadataSource) {
    const jwt = readJwt(blob.replace(/\s/g, ''));
    this.signerChain = jwt.x5c.map((der) => new Certificate(der));
    const [signer] = this.signerChain;
    if (!trustAnchors && !signer?.node.checkHost(FIDO_SIGNER, { wildcards: false }))
      throw new Error(`its signer is not ${FIDO_SIGNER}; for another, give { blob, trustAnchors }`);
    const anchors = trustAnchors ?? VENDOR_ROOTS.get('mds') ?? [];
    this.signerAnchors = anchors.map((pem) => new Certificate(pem));
    // Dates are left out here. A file that worked yesterday must not stop the app at today's restart.
    const { problem } = verifyChain(this.signerChain, this.signerAnchors, 'at any time');
    if (problem) throw new Error(problem);
    if (!jwt.isSignedBy(signer)) throw new Error('its signature is wrong');

    const { no, nextUpdate, entries } = jwt.readPayload();
    this.serialNumber = typeof no === 'number' ? no : 0;
    this.nextUpdate = typeof nextUpdate === 'string' ? nextUpdate : '';
    this.models = readModels(entries);
    this.compromisedModels = findCompromisedModels(this.models);
  }

  /** Says why the signer is not valid now. Such a blob may still refuse a model, but not vouch for one. */
  findSignerProblem(): string | undefined {
    const { problem } = verifyChain(this.signerChain, this.signerAnchors, Date.now());
    return problem && `the metadata's signer is out of date (${problem})`;
  }

  /**
   * Warns if the blob is out of date, and returns what `findSignerProblem` does. It logs at most once an hour,
   * so that registrations cannot flood the log.
   */
  checkDates(): string | undefined {
    const problem = this.findSignerProblem();
    const warning = this.findWarning(problem);
    if (warning && Date.now() - this.lastWarningAt >= WARNING_INTERVAL_MS) {
      this.lastWarningAt = Date.now();
      new Logger('Passkey').warn(warning);
    }
    return problem;
  }

  private findWarning(problem: string | undefined): string | undefined {
    if (problem) {
      return (
        `REPLACE attestation.metadata: ${problem}. Logins go on, but its roots are not trusted until you ` +
        'give a new blob, so requireTrusted and allowAaguids refuse new passkeys that depend on them.'
      );
    }
    if (Date.parse(this.nextUpdate) < Date.now())
      return `attestation.metadata was due for an update on ${this.nextUpdate}.`;
    return undefined;
  }
}

/**
 * A blob is several megabytes long and slow to verify, so the last few are kept, with the latest used first.
 * Looking one up costs nothing when the caller passes the same string again.
 */
let cache: { source: MetadataSource; metadata: Metadata }[] = [];

/**
 * Verifies a blob, or takes it from the cache. A blob that does not verify is the app's mistake and not a
 * client's, so the error is never a `PasskeyError`. `name` is what the error calls the blob.
 */
export function loadMetadata(source: MetadataSource, name = 'attestation.metadata'): Metadata {
  const cached = cache.find((entry) => isSameSource(entry.source, source));
  const metadata = cached?.metadata ?? verifyBlob(source, name);
  const others = cache.filter((entry) => entry !== cached);
  cache = [{ source, metadata }, ...others].slice(0, MAX_CACHED_BLOBS);
  return metadata;
}

function isSameSource(first: MetadataSource, second: MetadataSource): boolean {
  return first.blob === second.blob && first.trustAnchors?.join() === second.trustAnchors?.join();
}

function verifyBlob(source: MetadataSource, name: string): Metadata {
  if (source.blob.split('.').length !== 3)
    invalid(name, 'must be the content of a metadata blob, a JWT');
  try {
    return new Metadata(source);
  } catch (error) {
    return invalid(name, `cannot be used: ${(error as Error).message}`);
  }
}
