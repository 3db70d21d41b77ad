import { ConfigurableModuleBuilder, type Provider } from '@nestjs/common';
import { invalid } from '../../core/options/readers.js';
import { isRecord } from '../../core/request/json-values.js';

// A module has two kinds of option. Static options, such as `prefix`, decide which routes and providers it
// has, so Nest needs them at once. Settings, such as `secret`, are read at run time, so they may come from a
// factory.

/** The options with which Nest's `forRootAsync` says where the settings come from. */
const FACTORY_OPTION_NAMES = [
  'useFactory',
  'useClass',
  'useExisting',
  'inject',
  'provideInjectionTokensFrom',
];

export interface SplitOptions {
  /** They have not been checked yet. */
  staticOptions: object;
  /** The providers that supply the settings. */
  providers: Provider[];
}

/** Makes the functions that separate a module's static options from its settings. */
export function optionSplitter(moduleName: string, staticNames: string[]) {
  const { ConfigurableModuleClass: configurable, MODULE_OPTIONS_TOKEN } =
    new ConfigurableModuleBuilder<object>({ moduleName }).build();
  return {
    /** The injection token of the settings as the app gave them, before they are checked. */
    givenSettings: MODULE_OPTIONS_TOKEN,

    forRoot(options: object): SplitOptions {
      const [staticOptions, settings] = partition(options, staticNames);
      return { staticOptions, providers: configurable.register(settings).providers ?? [] };
    },

    forRootAsync(options: object): SplitOptions {
      const [factory, staticOptions] = partition(options, FACTORY_OPTION_NAMES);
      if (!Object.entries(factory).some(([name, value]) => name.startsWith('use') && value))
        invalid('forRootAsync', 'needs useFactory, useClass or useExisting');
      const misplaced = Object.keys(staticOptions).find((name) => !staticNames.includes(name));
      if (misplaced) {
        invalid(
          misplaced,
          `cannot sit beside useFactory; return settings from the factory, and keep only ${staticNames.join(', ')} here`,
        );
      }
      return { staticOptions, providers: configurable.registerAsync(factory).providers ?? [] };
    },

    /** Provides what `read` makes of the settings. It refuses a static option among what the factory returned. */
    settingsProvider(token: symbol, read: (given: unknown) => object): Provider {
      const useFactory = (given: unknown) => {
        const misplaced = staticNames.find((name) => isRecord(given) && name in given);
        if (misplaced)
          invalid(misplaced, 'shapes the module: put it beside useFactory, not in its result');
        return read(given);
      };
      return { provide: token, inject: [MODULE_OPTIONS_TOKEN], useFactory };
    },
  };
}

/** Returns the options that have one of these names, and then the others. */
function partition(options: object, names: string[]): [object, object] {
  const select = (isNamed: boolean) =>
    Object.fromEntries(
      Object.entries(options).filter(([name]) => names.includes(name) === isNamed),
    );
  return [select(true), select(false)];
}
