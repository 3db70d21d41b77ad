import { Module, type ConfigurableModuleAsyncOptions, type DynamicModule } from '@nestjs/common';
import { BasePasskeyModule } from '../../nest/module/base-module.js';
import type { ModuleVariant } from '../../nest/module/optional-module.js';
import { typeOrmOptionalWiring } from '../../storage/typeorm/typeorm-wiring.js';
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
export class AutofillModule extends BasePasskeyModule {
  static forRoot(options: AutofillOptions & AutofillStructureOptions): DynamicModule {
    return defineAutofillModule(VARIANT, splitter.forRoot(options));
  }

  static forRootAsync(
    options: ConfigurableModuleAsyncOptions<AutofillOptions> & AutofillStructureOptions,
  ): DynamicModule {
    return defineAutofillModule(VARIANT, splitter.forRootAsync(options));
  }
}

const VARIANT: ModuleVariant = {
  module: AutofillModule,
  wireStorage: (dataSource) => typeOrmOptionalWiring({ autofillEntities }, dataSource),
};
