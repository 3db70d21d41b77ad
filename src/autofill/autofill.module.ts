import {
  ConfigurableModuleBuilder,
  Module,
  type ConfigurableModuleAsyncOptions,
  type DynamicModule,
  type Type,
} from '@nestjs/common';
import { BodyParserErrors } from '../http/dto/body-parser-errors.js';
import { featureModule } from '../module/feature-module.js';
import { optionSplitter, type SplitOptions } from '../module/split-options.js';
import { optional, record } from '../options/readers.js';
import {
  classReader,
  moduleOptionReaders,
  type ModuleOptions,
} from '../options/static-module-options.js';
import { AutofillController } from './autofill.controller.js';
import { AutofillService } from './autofill.service.js';
import { AUTOFILL_SETTINGS, readAutofillSettings, type AutofillOptions } from './options.js';
import { PaymentPredictor, RecencyWeightedPredictor } from './predictor.js';
import { ProfileCache } from './profile.cache.js';
import { ProfileRepository } from './profile.repository.js';
import { SuggestionBuilder } from './suggestion-builder.js';
import { autofillEntities } from './typeorm/schema.js';

/**
 * The options that decide which routes and providers the module has. In `forRootAsync` they go beside
 * `useFactory`.
 */
export interface AutofillStructureOptions extends ModuleOptions {
  /**
   * A class of your own that chooses `preferred_payment`.
   * @default the most frequent method, where recent purchases count more
   */
  predictor?: Type<PaymentPredictor>;
}

const STATIC_OPTION_READERS = {
  ...moduleOptionReaders('api/autofill'),
  predictor: optional(classReader),
};

const { ConfigurableModuleClass, MODULE_OPTIONS_TOKEN } =
  new ConfigurableModuleBuilder<AutofillOptions>({ moduleName: 'Autofill' }).build();

const splitter = optionSplitter(ConfigurableModuleClass, Object.keys(STATIC_OPTION_READERS));

/**
 * Keeps users' details encrypted, and gives them to a form after a passkey check. Import `PasskeyModule` too.
 *
 * @example
 * ```ts
 * AutofillModule.forRoot({ keys: [process.env.AUTOFILL_KEY] });
 * ```
 */
@Module({
  providers: [
    {
      provide: AUTOFILL_SETTINGS,
      inject: [MODULE_OPTIONS_TOKEN],
      useFactory: (options: unknown) => readAutofillSettings(splitter.checkSettings(options), ''),
    },
    AutofillService,
    ProfileCache,
    ProfileRepository,
    SuggestionBuilder,
  ],
  exports: [AutofillService],
})
export class AutofillModule {
  /** @internal */
  constructor(private readonly bodyParserErrors: BodyParserErrors) {}

  static forRoot(options: AutofillOptions & AutofillStructureOptions): DynamicModule {
    return define(splitter.forRoot(options));
  }

  static forRootAsync(
    options: ConfigurableModuleAsyncOptions<AutofillOptions> & AutofillStructureOptions,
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

function define(options: SplitOptions): DynamicModule {
  const staticOptions = record(STATIC_OPTION_READERS)(options.staticOptions, '');
  const predictor = staticOptions.predictor ?? RecencyWeightedPredictor;
  return featureModule(
    {
      module: AutofillModule,
      controller: AutofillController,
      entities: { autofillEntities },
      providers: [...options.providers, { provide: PaymentPredictor, useExisting: predictor }],
      appClasses: [predictor],
    },
    staticOptions,
  );
}
