import { Module, type ConfigurableModuleAsyncOptions, type DynamicModule } from '@nestjs/common';
import { BaseFeatureModule } from '../module/base-modules.js';
import type { FeatureVariant } from '../module/optional-module.js';
import { typeOrmFeatureWiring } from '../storage/typeorm/typeorm-wiring.js';
import {
  defineAutofillModule,
  splitter,
  type AutofillStructureOptions,
} from './module-definition.js';
import type { AutofillOptions } from './options.js';
import { autofillEntities } from './typeorm/schema.js';

/**
 * Keeps users' details encrypted, and gives them to a form after a passkey check. Import `PasskeyModule` too.
 *
 * @example
 * ```ts
 * AutofillModule.forRoot({ keys: [process.env.AUTOFILL_KEY] });
 * ```
 */
@Module({})
export class AutofillModule extends BaseFeatureModule {
  static forRoot(options: AutofillOptions & AutofillStructureOptions): DynamicModule {
    return defineAutofillModule(VARIANT, splitter.forRoot(options));
  }

  static forRootAsync(
    options: ConfigurableModuleAsyncOptions<AutofillOptions> & AutofillStructureOptions,
  ): DynamicModule {
    return defineAutofillModule(VARIANT, splitter.forRootAsync(options));
  }
}

const VARIANT: FeatureVariant = {
  module: AutofillModule,
  wireStorage: (dataSource) => typeOrmFeatureWiring({ autofillEntities }, dataSource),
};
