import type { ModulesContainer } from '@nestjs/core';
import { isRecord } from '../../../core/request/json-values.js';

/** The injection token under which `@nestjs/typeorm` keeps its options. That package does not export it. */
const OPTIONS_TOKEN = 'TypeOrmModuleOptions';

export interface TypeOrmModuleConfig {
  options: Record<string, unknown>;
  /** Whether the options came from `forRootAsync`, as opposed to `forRoot`. */
  isAsync: boolean;
}

/** The options of each `TypeOrmModule` in the app. Those that a factory has not yet returned are left out. */
export function typeOrmModuleConfigs(modules: ModulesContainer): TypeOrmModuleConfig[] {
  return [...modules.values()].flatMap(({ providers }) => {
    const provider = providers.get(OPTIONS_TOKEN);
    const options: unknown = provider?.instance;
    return provider && isRecord(options) ? { options, isAsync: provider.isFactory } : [];
  });
}
