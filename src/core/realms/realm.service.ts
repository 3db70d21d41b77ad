import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { setupError } from '../errors/setup-error.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import { describeRealm } from './realm-token.js';

/** The injection token of `authGuards` as the app gave them, before the module wraps any. */
export const GIVEN_AUTH_GUARDS = Symbol('nestjs-passkey given authGuards');

/** Knows the other realms of the app. Each `PasskeyModule` is one realm, and has one instance of this class. */
@Injectable()
export class RealmService implements OnModuleInit {
  /** The `userId` options of the other realms that have one of this realm's `authGuards`. */
  userIdOptionsOfSharers: Settings['userId'][] = [];

  constructor(
    private readonly moduleRef: ModuleRef,
    private readonly storage: PasskeyStorage,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(GIVEN_AUTH_GUARDS) private readonly authGuards: readonly unknown[],
  ) {}

  onModuleInit(): void {
    if (this.staticOptions.realm) for (const other of this.others()) this.assertApartFrom(other);
    this.userIdOptionsOfSharers = this.others()
      .filter((other) => this.sharesGuardWith(other))
      .map(({ settings }) => settings.userId);
  }

  /** Whether a passkey that this realm does not know could be one of another realm. */
  mayShareRpId(): boolean {
    // A named realm may run as an app of its own, and so cannot rule that out.
    if (this.staticOptions.realm) return true;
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

  private sharesGuardWith({ authGuards }: RealmService): boolean {
    return authGuards.some((guard) => this.authGuards.includes(guard));
  }

  private assertApartFrom(realm: RealmService): void {
    const { staticOptions: other, storage, settings } = realm;
    const own = this.staticOptions;
    const both = `${describeRealm(own.realm)} and ${describeRealm(other.realm)}`;
    if (own.realm === other.realm) throw setupError(`${describeRealm(own.realm)} is set up twice.`);
    if (own.routes && other.routes && own.prefix.toLowerCase() === other.prefix.toLowerCase())
      throw setupError(`${both} have the same prefix; give each its own.`);
    if (storage === this.storage)
      throw setupError(`${both} got the same storage object; each realm needs records of its own.`);
    // Two `userId` functions may tell the users apart. `AppAuthGuardRunner` checks for each request that they do.
    if (settings.userId === this.settings.userId && this.sharesGuardWith(realm))
      throw setupError(
        `${both} have the same guard in authGuards, so user 7 of one would be user 7 of the other. Give each a guard of its own, or a userId option that returns undefined for the other's users.`,
      );
    if (!other.realm && !other.global)
      throw setupError('in an app with several realms, the default one cannot have global: false.');
  }
}
