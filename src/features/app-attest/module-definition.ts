import type { DynamicModule } from '@nestjs/common';
import { optionalModule, type ModuleVariant } from '../../nest/module/optional-module.js';
import { optionSplitter, type SplitOptions } from '../../nest/module/split-options.js';
import { record } from '../../core/options/readers.js';
import { moduleOptionReaders } from '../../core/options/static-module-options.js';
import { AppAttestCeremonies } from './app-attest.ceremonies.js';
import { AppAttestController } from './app-attest.controller.js';
import { AppAttestGuard } from './app-attest.guard.js';
import { AppAttestService } from './app-attest.service.js';
import { APP_ATTEST_SETTINGS, readAppAttestSettings } from './options.js';

const STATIC_OPTION_READERS = moduleOptionReaders('api/app-attest');

export const splitter = optionSplitter('AppAttest', Object.keys(STATIC_OPTION_READERS));

/** Builds the dynamic module that `forRoot` and `forRootAsync` return. */
export function defineAppAttestModule(
  variant: ModuleVariant,
  options: SplitOptions,
): DynamicModule {
  // `AppAttestCeremonies` is not public. It is exported because Nest builds the guard inside the app's own
  // module.
  const exported = [AppAttestCeremonies, AppAttestGuard, AppAttestService];
  const providers = [
    ...options.providers,
    splitter.settingsProvider(APP_ATTEST_SETTINGS, (given) => readAppAttestSettings(given, '')),
    ...exported,
  ];
  return optionalModule(
    {
      ...variant,
      controller: AppAttestController,
      tag: 'App Attest',
      providers,
      exports: exported,
    },
    record(STATIC_OPTION_READERS)(options.staticOptions, ''),
  );
}
