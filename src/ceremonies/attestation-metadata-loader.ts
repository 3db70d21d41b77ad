import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { SETTINGS, type Settings } from '../options/settings.js';
import { loadMetadata } from '../webauthn/attestation/metadata.js';

/**
 * Makes a metadata blob that does not verify stop start-up, and not the first registration. It is a class
 * of its own because `Registration` can be request-scoped, and Nest would then call no hook of it.
 */
@Injectable()
export class AttestationMetadataLoader implements OnModuleInit {
  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  async onModuleInit(): Promise<void> {
    const metadata = this.settings.attestation?.metadata;
    if (metadata) await loadMetadata(metadata);
  }
}
