import type { DynamicModule, InjectionToken, Provider } from '@nestjs/common';

/** What a kind of storage adds to one of the package's Nest modules. */
export interface StorageWiring {
  imports: DynamicModule[];
  providers: Provider[];
}

/** The wiring of `PasskeyModule`. One of its providers is the `PasskeyStorage`. */
export interface CoreStorageWiring extends StorageWiring {
  /** What the wiring of the optional modules injects. */
  exports: InjectionToken[];
  /** Whether the `users` option names an entity, and not a user provider. */
  hasUserEntity: boolean;
}
