import { Module, type ConfigurableModuleAsyncOptions, type DynamicModule } from '@nestjs/common';
import {
  defineAutofillModule,
  splitter,
  type AutofillStructureOptions,
} from '../module-definition.js';
import type { AutofillOptions } from '../options.js';
import { BasePasskeyModule } from '../../../nest/module/base-module.js';
import type { ModuleVariant } from '../../../nest/module/optional-module.js';
import { optionalModuleWiring } from '../../../nest/module/sql/storage-wiring.js';

type StructureOptions = Omit<AutofillStructureOptions, 'dataSource'>;

/**
 * Keeps users' details encrypted, and gives them to a form after a passkey check. It uses the
 * `storage` of `PasskeyModule`.
 *
 * @example
 * ```ts
 * AutofillModule.forRoot({ keys: [process.env.AUTOFILL_KEY] });
 * ```
 */
@Module({})
export class AutofillModule extends BasePasskeyModule {
  static forRoot(options: AutofillOptions & StructureOptions): DynamicModule {
    return defineAutofillModule(VARIANT, splitter.forRoot(options));
  }

  static forRootAsync(
    options: ConfigurableModuleAsyncOptions<AutofillOptions> & StructureOptions,
  ): DynamicModule {
    return defineAutofillModule(VARIANT, splitter.forRootAsync(options));
  }
}

const VARIANT: ModuleVariant = { module: AutofillModule, wireStorage: optionalModuleWiring };
