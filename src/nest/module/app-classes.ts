import {
  Inject,
  Injectable,
  Logger,
  type CanActivate,
  type DynamicModule,
  type ExecutionContext,
  type InjectionToken,
  type Provider,
  type Type,
} from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { PasskeyGuard } from '../guard/passkey.guard.js';
import type { ResolvedRouteOptions } from '../../core/options/route-options.js';
import { isRecord } from '../../core/request/json-values.js';
import { declaredOnModule, globalModulesExporting } from '../internals/metadata.js';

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

/** A provider for an option that is a class of the app, an object, or not set. */
export function classOrValue(token: InjectionToken, value: object | undefined): Provider {
  return typeof value === 'function'
    ? { provide: token, useExisting: value as Type }
    : { provide: token, useFactory: () => value };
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

/**
 * Whether one of the modules in `imports` exports the class, either itself or by exporting another module
 * that does.
 */
function isExportedBy(imports: readonly unknown[], type: Type, seen = new Set()): boolean {
  return imports.map(withoutForwardRef).some((module) => {
    if (seen.has(module)) return false;
    seen.add(module);
    const exported = listedUnder(module, 'exports').map(tokenOf);
    const reexportedModules = listedUnder(module, 'imports').filter((inner) =>
      exported.includes(tokenOf(inner)),
    );
    return exported.includes(type) || isExportedBy(reexportedModules, type, seen);
  });
}

function withoutForwardRef(entry: unknown): unknown {
  return isRecord(entry) && typeof entry.forwardRef === 'function'
    ? (entry.forwardRef as () => unknown)()
    : entry;
}

/**
 * An entry of `imports` or `exports` can be a dynamic module, a provider object or a class. This returns its
 * class or token.
 */
function tokenOf(entry: unknown): unknown {
  return isRecord(entry) ? (entry.module ?? entry.provide) : entry;
}

/**
 * A module's `imports` or `exports`: those from `@Module()`, and those that a dynamic module adds. For a
 * promise of a module the list is empty.
 */
function listedUnder(module: unknown, key: 'imports' | 'exports'): unknown[] {
  const type = tokenOf(module);
  const declared = typeof type === 'function' ? declaredOnModule(type, key) : [];
  const added = isRecord(module) ? module[key] : undefined;
  return [declared, added ?? []].flat().map(withoutForwardRef);
}
