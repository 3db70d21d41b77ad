import {
  ConfigurableModuleBuilder,
  Module,
  type CanActivate,
  type ConfigurableModuleAsyncOptions,
  type DynamicModule,
  type Type,
} from '@nestjs/common';
import type { PasskeyPolicy } from '../ceremonies/passkey-policy.js';
import { BodyParserErrors } from '../http/dto/body-parser-errors.js';
import { WellKnownMiddleware } from '../http/well-known.middleware.js';
import type { PagesOptions } from '../options/page-options.js';
import type { PasskeyOptions } from '../options/passkey-options.js';
import { resolveSettings, SETTINGS } from '../options/settings.js';
import { STATIC_OPTION_NAMES, type ModuleOptions } from '../options/static-module-options.js';
import type { PasskeySessions } from '../sessions/passkey-sessions.js';
import type { PasskeyUserEntity } from '../storage/typeorm/relation/user-entity.js';
import type { PasskeyUserProvider } from '../users/provider-user.service.js';
import { defineModule } from './module-definition.js';
import { splitOptions } from './split-options.js';

/** The options that shape the module. In `forRootAsync` they sit beside `useFactory`. */
export interface PasskeyStructureOptions extends ModuleOptions {
  /** The user entity, or a provider class for users kept anywhere else. */
  users: Type<object> | PasskeyUserEntity | Type<PasskeyUserProvider>;
  /**
   * The app's own login. A user whom any one of them lets in may manage passkeys.
   * @default []
   */
  authGuards?: (Type<CanActivate> | CanActivate)[];
  /**
   * Issues, resolves and revokes tokens.
   * @default opaque tokens in the database
   */
  sessions?: Type<PasskeySessions>;
  /**
   * The app's own rules, which run in order on each verified ceremony.
   * @default []
   */
  policies?: Type<PasskeyPolicy<never>>[];
  /**
   * With `false` there are no routes: the app calls `PasskeyCeremonies` from its own.
   * @default true
   */
  routes?: boolean;
  /**
   * With `false` there is no `/login`: a passkey is only ever a second factor.
   * @default true
   */
  login?: boolean;
  /**
   * Serves a login page and a management page, and sends browsers there. Needs `cookie`.
   * @default false
   */
  pages?: boolean | PagesOptions;
}

export type PasskeyModuleOptions = PasskeyOptions & PasskeyStructureOptions;
export type PasskeyModuleAsyncOptions = ConfigurableModuleAsyncOptions<PasskeyOptions> &
  PasskeyStructureOptions;

const { ConfigurableModuleClass, MODULE_OPTIONS_TOKEN } =
  new ConfigurableModuleBuilder<PasskeyOptions>({ moduleName: 'Passkey' }).build();

const OPTIONS = splitOptions(ConfigurableModuleClass, STATIC_OPTION_NAMES);

/** Adds passkeys to an app: the routes, the services and what `PasskeyGuard` needs. */
@Module({
  providers: [
    {
      provide: SETTINGS,
      inject: [MODULE_OPTIONS_TOKEN],
      useFactory: (options: PasskeyOptions) => resolveSettings(OPTIONS.checkSettings(options)),
    },
  ],
})
export class PasskeyModule {
  /** @internal */
  constructor(
    private readonly wellKnown: WellKnownMiddleware,
    private readonly bodyParserErrors: BodyParserErrors,
  ) {}

  static forRoot(options: PasskeyModuleOptions): DynamicModule {
    return defineModule(PasskeyModule, OPTIONS.given(options));
  }

  static forRootAsync(options: PasskeyModuleAsyncOptions): DynamicModule {
    return defineModule(PasskeyModule, OPTIONS.deferred(options));
  }

  /**
   * Nest calls it before it adds the routes.
   * @internal
   */
  configure(): void {
    this.wellKnown.mount();
    this.bodyParserErrors.handleOnFastify();
  }
}
