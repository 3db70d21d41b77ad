import type { ModulesContainer } from '@nestjs/core';

/** The part of `EventEmitter2` that the module uses. */
export interface AppEventEmitter {
  emitAsync(name: string, event: unknown): Promise<unknown>;
}

/**
 * Finds the emitter of `@nestjs/event-emitter`, if the app uses that package. The public way is to inject its
 * class, but that needs an import, which fails where the package is not installed. So this goes by its
 * module's name.
 */
export function findAppEventEmitter(modules: ModulesContainer): AppEventEmitter | undefined {
  return [...modules.values()]
    .filter(({ name }) => name === 'EventEmitterModule')
    .flatMap(({ providers }) => [...providers.values()].map(({ instance }): unknown => instance))
    .find(isEventEmitter);
}

function isEventEmitter(instance: unknown): instance is AppEventEmitter {
  return typeof (instance as Partial<AppEventEmitter> | null | undefined)?.emitAsync === 'function';
}
