import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { isMissingTableError } from '../../errors/setup-error.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../../options/static-module-options.js';
import { PasskeyStorage } from '../../../storage/passkey-storage.js';

/**
 * Knows whether there can be recovery codes to end. An app that has the option and has forgotten its migration
 * has none, and must still be able to add and delete passkeys. The storage logs the missing table.
 */
@Injectable()
export class CodeTable implements OnApplicationBootstrap {
  private isMissing = false;

  constructor(
    private readonly storage: PasskeyStorage,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
  ) {}

  get isOn(): boolean {
    return !!this.staticOptions.needs.recoveryCodes;
  }

  async onApplicationBootstrap(): Promise<void> {
    if (this.isOn) await this.look();
  }

  async mayHaveCodes(): Promise<boolean> {
    // The migration may have run since.
    if (this.isMissing) await this.look();
    return this.isOn && !this.isMissing;
  }

  /** This runs outside any transaction, because on PostgreSQL the error would abort that. */
  private async look(): Promise<void> {
    this.isMissing = await this.storage.recoveryCodes
      .find('')
      .then(() => false, isMissingTableError);
  }
}
