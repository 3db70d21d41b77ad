import type { DynamicModule, Provider } from '@nestjs/common';
import { invalid } from '../options/readers.js';
import { isRecord } from '../request/json-values.js';

const ASYNC_KEYS = [
  'useFactory',
  'useClass',
  'useExisting',
  'inject',
  'provideInjectionTokensFrom',
];

/** What shapes a module, not yet checked, and the providers that give its settings. */
export interface SplitOptions {
  staticOptions: object;
  providers: Provider[];
}

/** Splits options into those with one of the keys, and the rest. */
function split(options: object, keys: string[]): [object, object] {
  const part = (wanted: boolean) =>
    Object.fromEntries(Object.entries(options).filter(([key]) => keys.includes(key) === wanted));
  return [part(true), part(false)];
}

/** `forRoot` and `forRootAsync`, for a module that is shaped by the options with these keys. */
export function splitOptions(
  configurable: Record<'register' | 'registerAsync', (options: never) => DynamicModule>,
  keys: string[],
) {
  return {
    given(options: object): SplitOptions {
      const [staticOptions, settings] = split(options, keys);
      return { staticOptions, providers: configurable.register(settings as never).providers ?? [] };
    },

    deferred(options: object): SplitOptions {
      const [source, staticOptions] = split(options, ASYNC_KEYS);
      if (!Object.entries(source).some(([key, value]) => key.startsWith('use') && value))
        invalid('forRootAsync', 'needs useFactory, useClass or useExisting');
      const misplaced = Object.keys(staticOptions).find((key) => !keys.includes(key));
      if (misplaced) {
        invalid(
          misplaced,
          `cannot sit beside useFactory; return settings from the factory, and keep only ${keys.join(', ')} here`,
        );
      }
      return {
        staticOptions,
        providers: configurable.registerAsync(source as never).providers ?? [],
      };
    },

    checkSettings<Settings>(settings: Settings): Settings {
      const misplaced = keys.find((key) => isRecord(settings) && key in settings);
      if (misplaced)
        invalid(misplaced, 'shapes the module: put it beside useFactory, not in its result');
      return settings;
    },
  };
}
