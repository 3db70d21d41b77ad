import { Module, type ConfigurableModuleAsyncOptions, type DynamicModule } from '@nestjs/common';
import { BasePasskeyModule } from '../../nest/module/base-module.js';
import type { ModuleVariant } from '../../nest/module/optional-module.js';
import type { ModuleOptions } from '../../core/options/static-module-options.js';
import { typeOrmOptionalWiring } from '../../storage/typeorm/typeorm-wiring.js';
import { defineAppAttestModule, splitter } from './module-definition.js';
import type { AppAttestOptions } from './options.js';
import { appAttestEntities } from './typeorm/schema.js';

/**
 * Lets your iOS app prove that it is a genuine copy on a real Apple device. Import `PasskeyModule` too.
 *
 * @example
 * ```ts
 * AppAttestModule.forRoot({ appId: 'ABCDE12345.com.acme.app', environment: 'production' });
 * ```
 */
@Module({})
export class AppAttestModule extends BasePasskeyModule {
  static forRoot(options: AppAttestOptions & ModuleOptions): DynamicModule {
    return defineAppAttestModule(VARIANT, splitter.forRoot(options));
  }

  static forRootAsync(
    options: ConfigurableModuleAsyncOptions<AppAttestOptions> & ModuleOptions,
  ): DynamicModule {
    return defineAppAttestModule(VARIANT, splitter.forRootAsync(options));
  }
}

const VARIANT: ModuleVariant = {
  module: AppAttestModule,
  wireStorage: (dataSource) => typeOrmOptionalWiring({ appAttestEntities }, dataSource),
};
