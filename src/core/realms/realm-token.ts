import type { Abstract, Type } from '@nestjs/common';
import { optional } from '../options/readers.js';
import { realmName } from '../options/realm-options.js';

/**
 * Returns the injection token of one realm's service. The class alone stands for that of the default realm.
 *
 * @example
 * ```ts
 * constructor(@Inject(getRealmToken(PasskeyService, 'admins')) private readonly passkeys: PasskeyService) {}
 * ```
 */
export function getRealmToken(
  service: Type | Abstract<unknown>,
  realm: string | undefined,
): string {
  const name = optional(realmName)(realm, 'realm');
  return `${service.name} of ${describeRealm(name)}`;
}

/** How an error message names a realm. */
export function describeRealm(realm: string | undefined): string {
  return realm ? `the realm "${realm}"` : 'the default realm';
}
