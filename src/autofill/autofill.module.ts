import {
  ConfigurableModuleBuilder,
  Module,
  type ConfigurableModuleAsyncOptions,
  type DynamicModule,
  type Type,
} from '@nestjs/common';
import { BodyParserErrors } from '../http/dto/body-parser-errors.js';
import { featureModule } from '../module/feature-module.js';
import { splitOptions, type SplitOptions } from '../module/split-options.js';
import { optional, record } from '../options/readers.js';
import {
  aClass,
  moduleOptionReaders,
  type ModuleOptions,
} from '../options/static-module-options.js';
import { AutofillController } from './autofill.controller.js';
import { AutofillService } from './autofill.service.js';
import { AUTOFILL_SETTINGS, readAutofillSettings, type AutofillOptions } from './options.js';
import { PaymentPredictor, RecencyWeightedPredictor } from './predictor.js';
import { ProfileCache } from './profile.cache.js';
import { ProfileRepository } from './profile.repository.js';
import { ProfileStore } from './profile.store.js';
import { SuggestionBuilder } from './suggestion-builder.js';
import { autofillEntities } from './typeorm/schema.js';
import { TypeOrmProfileStore } from './typeorm/typeorm-profile.store.js';

/** The options that shape the module. In `forRootAsync` they sit beside `useFactory`. */
export interface AutofillStructureOptions extends ModuleOptions {
  /** @default the recency-weighted most frequent method */
  predictor?: Type<PaymentPredictor>;
}

const SHAPE = { ...moduleOptionReaders('api/autofill'), predictor: optional(aClass) };

const { ConfigurableModuleClass, MODULE_OPTIONS_TOKEN } =
  new ConfigurableModuleBuilder<AutofillOptions>({ moduleName: 'Autofill' }).build();

const OPTIONS = splitOptions(ConfigurableModuleClass, Object.keys(SHAPE));

/** Fills forms after a passkey check. It needs `PasskeyModule`. */
@Module({
  providers: [
    {
      provide: AUTOFILL_SETTINGS,
      inject: [MODULE_OPTIONS_TOKEN],
      useFactory: (options: unknown) => readAutofillSettings(OPTIONS.checkSettings(options), ''),
    },
    { provide: ProfileStore, useClass: TypeOrmProfileStore },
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
    return define(OPTIONS.given(options));
  }

  static forRootAsync(
    options: ConfigurableModuleAsyncOptions<AutofillOptions> & AutofillStructureOptions,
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

function define(options: SplitOptions): DynamicModule {
  const staticOptions = record(SHAPE)(options.staticOptions, '');
  const predictor = staticOptions.predictor ?? RecencyWeightedPredictor;
  return featureModule(
    {
      module: AutofillModule,
      controller: AutofillController,
      entities: autofillEntities,
      providers: [...options.providers, { provide: PaymentPredictor, useExisting: predictor }],
      appClasses: [predictor],
    },
    staticOptions,
  );
}
