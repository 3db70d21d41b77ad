import { Module, type ConfigurableModuleAsyncOptions, type DynamicModule } from '@nestjs/common';
import { BaseFeatureModule } from '../module/base-modules.js';
import type { FeatureVariant } from '../module/optional-module.js';
import type { ModuleOptions } from '../options/static-module-options.js';
import { typeOrmFeatureWiring } from '../storage/typeorm/typeorm-wiring.js';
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
export class AppAttestModule extends BaseFeatureModule {
  static forRoot(options: AppAttestOptions & ModuleOptions): DynamicModule {
    return defineAppAttestModule(VARIANT, splitter.forRoot(options));
  }

  static forRootAsync(
    options: ConfigurableModuleAsyncOptions<AppAttestOptions> & ModuleOptions,
  ): DynamicModule {
    return defineAppAttestModule(VARIANT, splitter.forRootAsync(options));
  }
}

const VARIANT: FeatureVariant = {
  module: AppAttestModule,
  wireStorage: (dataSource) => typeOrmFeatureWiring({ appAttestEntities }, dataSource),
};
