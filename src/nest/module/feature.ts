import type { Provider, Type } from '@nestjs/common';
import type { RegistrantFinder } from '../../core/account/registrant.service.js';
import type { Schema } from '../routing/schema.js';
import type { Reader } from '../../core/options/readers.js';
import type { FeatureNeeds } from '../../core/options/static-module-options.js';

/**
 * What one folder of `features/` gives the module. `features/list.ts` lists them all. Each function gets all resolved
 * options, and its parameters' types say which of them it reads.
 */
export interface Feature<StaticOptions = never, AllSettings = never> {
  /** The readers of its static options, which decide which routes and providers there are. */
  staticReaders?: Record<string, Reader<unknown>>;
  /** The readers of its settings, which may come from a factory. */
  settingReaders?: Record<string, Reader<unknown>>;
  /** Stops start-up if its options do not fit the others. It runs even if the feature is off. */
  check?: (
    options: StaticOptions,
    settings: AllSettings,
    storage: { hasUserEntity: boolean },
  ) => void;
  /** What it asks of the core and of the storage. `options.needs` is still empty here. */
  needs?: (options: StaticOptions) => FeatureNeeds;
  /** What it adds to the module. Returns undefined if the feature is off. */
  parts: (options: StaticOptions) => FeatureParts | undefined;
}

export interface FeatureParts {
  /** Classes with `@Route()` methods. */
  controllers?: Type<object>[];
  /**
   * Among them may be one for `LoginFallback`, `RefusalRedirector`, `SocketSupport` or `PendingMails`, which is how the core
   * hears of a feature. A provider can also listen to `EventBus`, or add to `OtherUserData`.
   */
  providers?: Provider[];
  /** Providers that know further kinds of token for adding a passkey. */
  registrantFinders?: Type<RegistrantFinder>[];
  /** Providers that add a middleware to Express or Fastify. */
  middleware?: Type<Middleware>[];
  /** What the app gave in the feature's options. Those that are classes become injectable. */
  appClasses?: unknown[];
  /** For OpenAPI: the schemas of further bodies that the feature lets a route of the core take. */
  otherBodies?: [route: string, schema: Schema][];
}

export interface Middleware {
  /** Runs before Nest adds the routes. */
  mount(): void;
}
