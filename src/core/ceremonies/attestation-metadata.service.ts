import { Inject, Injectable } from '@nestjs/common';
import { setupError } from '../errors/setup-error.js';
import { fileText, type ResolvedAttestationPolicy } from '../options/attestation-policy.js';
import { invalid } from '../options/readers.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { loadMetadata } from '../webauthn/attestation/metadata.js';

const NEW_BLOB = 'the new metadata';

/**
 * Replaces the FIDO metadata of the option `attestation.metadata` while the app runs.
 *
 * @example
 * ```ts
 * attestationMetadata.replace(await readFile('blob.jwt'));
 * ```
 */
@Injectable()
export class AttestationMetadataService {
  /**
   * The option `attestation`, with the latest blob.
   * @internal
   */
  policy: ResolvedAttestationPolicy | undefined;

  /** @internal */
  constructor(@Inject(SETTINGS) settings: Settings) {
    this.policy = settings.attestation;
  }

  /**
   * Nest calls this at start-up, so that a bad file stops the app and does not fail the first registration.
   * @internal
   */
  onModuleInit(): void {
    if (this.policy?.metadata) loadMetadata(this.policy.metadata).checkDates();
  }

  /**
   * Uses this blob for later registrations in this process and realm. Your own calls of `WebAuthnService` still
   * use the policy that you pass. The signer must be FIDO, or be under the option's `metadata.trustAnchors`.
   *
   * @param blob - The content of the file.
   * @throws `Error` if the blob does not verify, if its signer has expired, or if it is older than the blob
   * in use. The blob in use then stays.
   */
  replace(blob: string | Uint8Array): void {
    if (!this.policy) throw setupError('cannot use metadata unless the option attestation is set.');
    const current = this.policy.metadata;
    const source = { blob: fileText(blob, NEW_BLOB), trustAnchors: current?.trustAnchors };
    const currentNumber = current ? loadMetadata(current).serialNumber : 0;
    const next = loadMetadata(source, NEW_BLOB);
    const problem = next.findSignerProblem();
    if (problem) invalid(NEW_BLOB, `cannot be used: ${problem}`);
    // An older blob would bring back models that have been revoked since.
    if (next.serialNumber < currentNumber)
      invalid(
        NEW_BLOB,
        `is number ${next.serialNumber}, older than number ${currentNumber} in use`,
      );
    this.policy = { ...this.policy, metadata: source };
    next.checkDates();
  }
}
