import type { DynamicModule, Provider, Type } from '@nestjs/common';
import { mountController } from '../routing/mount-controller.js';
import type { Resolved } from '../../core/options/readers.js';
import type { moduleOptionReaders } from '../../core/options/static-module-options.js';
import type { StorageWiring } from '../../storage/storage-wiring.js';
import { appClassProviders, withAppInstances, withLazyProviders } from './app-classes.js';
import { routeProviders } from './base-module.js';

type OptionalModuleOptions = Resolved<ReturnType<typeof moduleOptionReaders>>;

/** The class of an optional module, with what its kind of storage adds to it. */
export interface ModuleVariant {
  module: Type;
  wireStorage(dataSource: string | undefined): StorageWiring;
}

interface OptionalModule extends ModuleVariant {
  controller: Type<object>;
  /** The tag of the routes in OpenAPI. */
  tag: string;
  providers: Provider[];
  exports: Type[];
  /** The app's classes that the providers inject. */
  appClasses?: Type[];
}

/** Builds the dynamic module of a feature that the app imports as a second module: autofill or App Attest. */
export function optionalModule(
  definition: OptionalModule,
  options: OptionalModuleOptions,
): DynamicModule {
  const { module, controller, tag, providers, exports, appClasses = [] } = definition;
  const storage = definition.wireStorage(options.dataSource);
  const imports = [...options.imports, ...storage.imports];
  return withLazyProviders({ module, global: options.global, imports, exports }, () => {
    const guards = withAppInstances(options.guards, options.imports);
    const controllers = [mountController(controller, { ...options, guards, tag })];
    return {
      controllers,
      providers: [
        ...providers,
        ...storage.providers,
        ...appClassProviders(appClasses, options.imports),
        ...routeProviders({ module, controllers }),
      ],
    };
  });
}
