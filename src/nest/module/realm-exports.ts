import {
  Module,
  type Abstract,
  type DynamicModule,
  type Provider,
  type Type,
} from '@nestjs/common';
import { getRealmToken } from '../../core/realms/realm-token.js';

type Service = Type | Abstract<unknown>;

/** Providers that give the app a realm's services under the tokens of `getRealmToken`. */
export function realmAliases(services: Service[], realm: string | undefined): Provider[] {
  return services.map((service) => ({
    provide: getRealmToken(service, realm),
    useExisting: service,
  }));
}

@Module({})
class DefaultRealmLookupModule {}

/**
 * Makes `app.get(PasskeyService)` and the like give the default realm's service, and never a named realm's.
 * That would otherwise depend on the order of the app's imports, and code meant for user 7 could change admin 7.
 *
 * If several modules have a provider, `app.get` takes the one that Nest found last. Each named realm imports
 * one of these modules, which Nest finds after the realm itself. It exports nothing.
 */
export function defaultRealmLookup(services: Service[], namedRealm: string): DynamicModule {
  return {
    module: DefaultRealmLookupModule,
    providers: [
      // With the setting `deep-hash`, Nest would make one module out of several that look the same.
      { provide: `lookup after ${namedRealm}`, useValue: true },
      ...services.map((service) => ({
        provide: service,
        inject: [{ token: getRealmToken(service, undefined), optional: true }],
        useFactory: (instance: unknown) => instance,
      })),
    ],
  };
}
