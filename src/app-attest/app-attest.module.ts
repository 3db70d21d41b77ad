import {
  ConfigurableModuleBuilder,
  Module,
  type ConfigurableModuleAsyncOptions,
  type DynamicModule,
} from '@nestjs/common';
import { BodyParserErrors } from '../http/dto/body-parser-errors.js';
import { featureModule } from '../module/feature-module.js';
import { splitOptions, type SplitOptions } from '../module/split-options.js';
import { record } from '../options/readers.js';
import { moduleOptionReaders, type ModuleOptions } from '../options/static-module-options.js';
import { AppAttestCeremonies } from './app-attest.ceremonies.js';
import { AppAttestController } from './app-attest.controller.js';
import { AppAttestGuard } from './app-attest.guard.js';
import { AppAttestService } from './app-attest.service.js';
import { AppAttestKeyStore } from './key.store.js';
import { APP_ATTEST_SETTINGS, readAppAttestSettings, type AppAttestOptions } from './options.js';
import { appAttestEntities } from './typeorm/schema.js';
import { TypeOrmAppAttestKeyStore } from './typeorm/typeorm-key.store.js';

const SHAPE = moduleOptionReaders('api/app-attest');

const { ConfigurableModuleClass, MODULE_OPTIONS_TOKEN } =
  new ConfigurableModuleBuilder<AppAttestOptions>({ moduleName: 'AppAttest' }).build();

const OPTIONS = splitOptions(ConfigurableModuleClass, Object.keys(SHAPE));

/** Lets an iOS app prove that it is genuine. It needs `PasskeyModule`. */
@Module({
  providers: [
    {
      provide: APP_ATTEST_SETTINGS,
      inject: [MODULE_OPTIONS_TOKEN],
      useFactory: (options: unknown) => readAppAttestSettings(OPTIONS.checkSettings(options), ''),
    },
    { provide: AppAttestKeyStore, useClass: TypeOrmAppAttestKeyStore },
    AppAttestCeremonies,
    AppAttestGuard,
    AppAttestService,
  ],
  // Nest builds the guard in the module that uses it.
  exports: [AppAttestCeremonies, AppAttestGuard, AppAttestService],
})
export class AppAttestModule {
  /** @internal */
  constructor(private readonly bodyParserErrors: BodyParserErrors) {}

  static forRoot(options: AppAttestOptions & ModuleOptions): DynamicModule {
    return define(OPTIONS.given(options));
  }

  static forRootAsync(
    options: ConfigurableModuleAsyncOptions<AppAttestOptions> & ModuleOptions,
  ): DynamicModule {
    return define(OPTIONS.deferred(options));
  }

  /**
   * Nest calls it before it adds the routes.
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
      entities: appAttestEntities,
      providers,
    },
    record(SHAPE)(staticOptions, ''),
  );
}
