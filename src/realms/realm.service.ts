import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { setupError } from '../errors/setup-error.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import { PasskeyStorage } from '../storage/passkey-storage.js';
import { describeRealm } from './realm-token.js';

/** Knows the other realms of the app. Each `PasskeyModule` is one realm, and has one instance of this class. */
@Injectable()
export class RealmService implements OnModuleInit {
  constructor(
    private readonly moduleRef: ModuleRef,
    private readonly storage: PasskeyStorage,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  onModuleInit(): void {
    if (this.staticOptions.realm) for (const other of this.others()) this.assertApartFrom(other);
  }

  /** Whether a passkey that this realm does not know could be one of another realm. */
  mayShareRpId(): boolean {
    const own = this.settings.relyingParty;
    // A resolver may pick any relying party, and that of a disabled module is only a placeholder.
    return this.others().some(
      ({ settings: { relyingParty: other, enabled } }) =>
        typeof own === 'function' || typeof other === 'function' || !enabled || own.id === other.id,
    );
  }

  private others(): RealmService[] {
    return this.moduleRef
      .get(RealmService, { strict: false, each: true })
      .filter((realm) => realm !== this);
  }

  private assertApartFrom({ staticOptions: other, storage }: RealmService): void {
    const own = this.staticOptions;
    const both = `${describeRealm(own.realm)} and ${describeRealm(other.realm)}`;
    if (own.realm === other.realm) throw setupError(`${describeRealm(own.realm)} is set up twice.`);
    if (own.routes && other.routes && own.prefix.toLowerCase() === other.prefix.toLowerCase())
      throw setupError(`${both} have the same prefix; give each its own.`);
    if (storage === this.storage)
      throw setupError(`${both} got the same storage object; each realm needs records of its own.`);
    if (!other.realm && !other.global)
      throw setupError('in an app with several realms, the default one cannot have global: false.');
  }
}
