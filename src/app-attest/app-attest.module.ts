import {
  ConfigurableModuleBuilder,
  Module,
  type ConfigurableModuleAsyncOptions,
  type DynamicModule,
} from '@nestjs/common';
import { BodyParserErrors } from '../http/dto/body-parser-errors.js';
import { featureModule } from '../module/feature-module.js';
import { optionSplitter, type SplitOptions } from '../module/split-options.js';
import { record } from '../options/readers.js';
import { moduleOptionReaders, type ModuleOptions } from '../options/static-module-options.js';
import { AppAttestCeremonies } from './app-attest.ceremonies.js';
import { AppAttestController } from './app-attest.controller.js';
import { AppAttestGuard } from './app-attest.guard.js';
import { AppAttestService } from './app-attest.service.js';
import { APP_ATTEST_SETTINGS, readAppAttestSettings, type AppAttestOptions } from './options.js';
import { appAttestEntities } from './typeorm/schema.js';

const STATIC_OPTION_READERS = moduleOptionReaders('api/app-attest');

const { ConfigurableModuleClass, MODULE_OPTIONS_TOKEN } =
  new ConfigurableModuleBuilder<AppAttestOptions>({ moduleName: 'AppAttest' }).build();

const splitter = optionSplitter(ConfigurableModuleClass, Object.keys(STATIC_OPTION_READERS));

/**
 * Lets your iOS app prove that it is a genuine copy on a real Apple device. Import `PasskeyModule` too.
 *
 * @example
 * ```ts
 * AppAttestModule.forRoot({ appId: 'ABCDE12345.com.acme.app', environment: 'production' });
 * ```
 */
@Module({
  providers: [
    {
      provide: APP_ATTEST_SETTINGS,
      inject: [MODULE_OPTIONS_TOKEN],
      useFactory: (options: unknown) => readAppAttestSettings(splitter.checkSettings(options), ''),
    },
    AppAttestCeremonies,
    AppAttestGuard,
    AppAttestService,
  ],
  // `AppAttestCeremonies` is not public. It is exported because Nest builds the guard inside the app's own
  // module.
  exports: [AppAttestCeremonies, AppAttestGuard, AppAttestService],
})
export class AppAttestModule {
  /** @internal */
  constructor(private readonly bodyParserErrors: BodyParserErrors) {}

  static forRoot(options: AppAttestOptions & ModuleOptions): DynamicModule {
    return define(splitter.forRoot(options));
  }

  static forRootAsync(
    options: ConfigurableModuleAsyncOptions<AppAttestOptions> & ModuleOptions,
  ): DynamicModule {
    return define(splitter.forRootAsync(options));
  }

  /**
   * Nest calls this before it adds the routes.
   * @internal
   */
  configure(): void {
    this.bodyParserErrors.handleOnFastify();
  }
}

function define({ staticOptions, providers }: SplitOptions): DynamicModule {
  return featureModule(
    {
      module: AppAttestModule,
      controller: AppAttestController,
      entities: { appAttestEntities },
      providers,
    },
    record(STATIC_OPTION_READERS)(staticOptions, ''),
  );
}
