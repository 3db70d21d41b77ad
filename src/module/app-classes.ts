import {
  Inject,
  Injectable,
  Logger,
  type CanActivate,
  type DynamicModule,
  type ExecutionContext,
  type Provider,
  type Type,
} from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { PasskeyGuard } from '../guard/passkey.guard.js';
import type { ResolvedRouteOptions } from '../options/route-options.js';
import { globalModulesExporting } from '../third-party-internals/nest-metadata.js';
import { isExportedBy } from './module-exports.js';

// The options name classes of the app, such as its policies and guards. Nest makes a new instance of a class
// in each module that lists it as a provider. So our modules list such a class only if no module in `imports`
// exports it. Otherwise they use the app's own instance.

export function isPasskeyGuard(guard: unknown): boolean {
  return (
    guard === PasskeyGuard || Object.prototype.isPrototypeOf.call(PasskeyGuard, guard as object)
  );
}

/** The providers that make these classes of the app injectable in one of our modules. */
export function appClassProviders(classes: Type[], imports: readonly unknown[]): Provider[] {
  const notExported = classes.filter((type) => !isExportedBy(imports, type));
  return [
    ...notExported,
    {
      provide: warnOfGlobalInstances,
      inject: [ModulesContainer],
      useFactory: (modules: ModulesContainer) => {
        warnOfGlobalInstances(notExported, modules);
      },
    },
  ];
}

/**
 * If a module in `imports` exports one of the guards, this replaces that guard with one that calls the app's
 * instance.
 */
export function withAppInstances(
  guards: ResolvedRouteOptions['guards'],
  imports: readonly unknown[],
): ResolvedRouteOptions['guards'] {
  // Do not wrap `PasskeyGuard`. The `@SkipPasskey()` on our controllers would disable the wrapped guard.
  return guards.map((guard) =>
    typeof guard === 'function' && !isPasskeyGuard(guard) && isExportedBy(imports, guard)
      ? delegateTo(guard)
      : guard,
  );
}

/**
 * Makes a dynamic module that works out its controllers and providers only when Nest reads them. By then
 * every file has loaded, so a module that `imports` names through `forwardRef()` is defined.
 */
export function withLazyProviders(
  module: DynamicModule,
  defineParts: () => Pick<DynamicModule, 'controllers' | 'providers'>,
): DynamicModule {
  let parts: ReturnType<typeof defineParts> | undefined;
  return {
    ...module,
    get controllers() {
      return (parts ??= defineParts()).controllers;
    },
    set controllers(controllers) {
      (parts ??= defineParts()).controllers = controllers;
    },
    get providers() {
      return (parts ??= defineParts()).providers;
    },
    set providers(providers) {
      (parts ??= defineParts()).providers = providers;
    },
  };
}

function delegateTo(type: Type<CanActivate>): Type<CanActivate> {
  @Injectable()
  class DelegatingGuard implements CanActivate {
    constructor(@Inject(type) private readonly guard: CanActivate) {}

    canActivate(context: ExecutionContext) {
      return this.guard.canActivate(context);
    }
  }
  return DelegatingGuard;
}

/**
 * Warns if a global module also has an instance of one of these classes. We cannot use that instance, because
 * Nest knows which modules are global only after ours has been defined.
 */
function warnOfGlobalInstances(classes: Type[], modules: ModulesContainer): void {
  for (const type of classes) {
    for (const name of globalModulesExporting(type, modules)) {
      new Logger('Passkey').warn(
        `${type.name} now has a second instance, beside that of ${name}. Add ${name} to imports to use that one.`,
      );
    }
  }
}
