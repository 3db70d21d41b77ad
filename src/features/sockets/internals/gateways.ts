import type { EventEmitter } from 'node:events';
import type { WsExceptionFilter } from '@nestjs/common';
import { EXCEPTION_FILTERS_METADATA } from '@nestjs/common/constants.js';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';

/** The key that `@WebSocketGateway()` sets. It is repeated here because `@nestjs/websockets` is optional. */
const GATEWAY_METADATA = 'websockets:is_gateway';

/**
 * Gives each gateway of the app a filter, which Nest tries after the gateway's own. Global filters do not
 * apply to gateways. Call this before the app is initialised, which is when Nest reads the filters.
 */
export function addFallbackFilterToGateways(
  filter: WsExceptionFilter,
  modules: ModulesContainer,
): void {
  for (const { providers } of modules.values()) {
    for (const { metatype } of providers.values()) {
      if (typeof metatype !== 'function' || !Reflect.hasMetadata(GATEWAY_METADATA, metatype))
        continue;
      const filters = (Reflect.getMetadata(EXCEPTION_FILTERS_METADATA, metatype) ??
        []) as unknown[];
      // Nest tries the filters from the last to the first.
      if (!filters.includes(filter))
        Reflect.defineMetadata(EXCEPTION_FILTERS_METADATA, [filter, ...filters], metatype);
    }
  }
}

/**
 * The servers that Nest's `WsAdapter` has made, by the time of `onModuleInit`. The adapter keeps no record of
 * a server that has a port of its own and no path. With any other adapter, the list is empty.
 */
export function wsServersOf(config: ApplicationConfig): EventEmitter[] {
  const adapter = config.getIoAdapter() as {
    wsServersRegistry?: Map<number, EventEmitter[]>;
  } | null;
  return [...(adapter?.wsServersRegistry?.values() ?? [])].flat();
}

/**
 * Keeps a value with one message of a gateway. Nest has no object that stands for a message, but it makes a
 * new list of arguments for each, and passes its items from the guards to the parameter decorators. The value
 * goes after the client and the data, and before the pattern, which Nest expects to be last.
 */
export function addToMessageArguments(args: unknown[], value: object): void {
  args.splice(Math.max(args.length - 1, 2), 0, value);
}
