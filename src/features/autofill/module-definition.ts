import { type DynamicModule, type Type } from '@nestjs/common';
import { optionalModule, type ModuleVariant } from '../../nest/module/optional-module.js';
import { optionSplitter, type SplitOptions } from '../../nest/module/split-options.js';
import { optional, record, type ReadersOf } from '../../core/options/readers.js';
import {
  classReader,
  moduleOptionReaders,
  type ModuleOptions,
} from '../../core/options/static-module-options.js';
import { OtherUserData } from '../../core/passkeys/ways-in/other-user-data.js';
import { AutofillController } from './autofill.controller.js';
import { AutofillService } from './autofill.service.js';
import { AUTOFILL_SETTINGS, readAutofillSettings } from './options.js';
import { PaymentPredictor, RecencyWeightedPredictor } from './predictor.js';
import { ProfileCache } from './profile.cache.js';
import { ProfileRepository } from './profile.repository.js';
import { SuggestionBuilder } from './suggestion-builder.js';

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
} satisfies ReadersOf<AutofillStructureOptions>;

export const splitter = optionSplitter('Autofill', Object.keys(STATIC_OPTION_READERS));

function addToUserData(userData: OtherUserData, profiles: ProfileRepository): void {
  userData.add({
    erase: (userId, storage) => profiles.using(storage).remove(userId),
    async export(userId, storage) {
      const { details, purchases } = await profiles.using(storage).read(userId);
      const dated = purchases.map(([method, time]) => ({
        method,
        at: new Date(time).toISOString(),
      }));
      return { autofill: { details, purchases: dated } };
    },
  });
}

/** Builds the dynamic module that `forRoot` and `forRootAsync` return. */
export function defineAutofillModule(variant: ModuleVariant, options: SplitOptions): DynamicModule {
  const staticOptions = record(STATIC_OPTION_READERS)(options.staticOptions, '');
  const predictor = staticOptions.predictor ?? RecencyWeightedPredictor;
  const providers = [
    ...options.providers,
    splitter.settingsProvider(AUTOFILL_SETTINGS, (given) => readAutofillSettings(given, '')),
    { provide: PaymentPredictor, useExisting: predictor },
    AutofillService,
    ProfileCache,
    ProfileRepository,
    SuggestionBuilder,
    // Nothing injects this provider. It exists so that Nest calls the function at start-up.
    {
      provide: addToUserData,
      inject: [OtherUserData, ProfileRepository],
      useFactory: addToUserData,
    },
  ];
  return optionalModule(
    {
      ...variant,
      controller: AutofillController,
      tag: 'Autofill',
      providers,
      exports: [AutofillService],
      appClasses: [predictor],
    },
    staticOptions,
  );
}
