import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { SETTINGS, type Settings } from '../options/settings.js';
import { loadMetadata } from '../webauthn/attestation/metadata.js';

/**
 * Loads the `attestation.metadata` option at start-up, so that a bad file stops the app and does not fail the
 * first registration. `RegistrationFinisher` cannot do this: it may be request-scoped, and Nest then calls
 * none of its hooks.
 */
@Injectable()
export class AttestationMetadataLoader implements OnModuleInit {
  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  onModuleInit(): void {
    const metadata = this.settings.attestation?.metadata;
    if (metadata) loadMetadata(metadata);
  }
}
