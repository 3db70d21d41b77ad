import type { DynamicModule, Provider, Type } from '@nestjs/common';
import { MODULE_ROUTES, ModuleRoutePaths } from '../guard/module-route-paths.js';
import { BodyParserErrors } from '../http/dto/body-parser-errors.js';
import { mountController } from '../http/routing/mount-controller.js';
import { RouteRunner } from '../http/routing/route-runner.js';
import type { StaticModuleOptions } from '../options/static-module-options.js';
import type { StorageWiring } from '../storage/storage-wiring.js';
import { appClassProviders, withAppInstances, withLazyProviders } from './app-classes.js';

type FeatureStaticOptions = Pick<
  StaticModuleOptions,
  'prefix' | 'decorators' | 'guards' | 'dataSource' | 'global' | 'imports'
>;

/** The class of an optional module, with what its kind of storage adds to it. */
export interface FeatureVariant {
  module: Type;
  wireStorage(dataSource: string | undefined): StorageWiring;
}

interface Feature extends FeatureVariant {
  controller: Type<object>;
  /** The tag of the routes in OpenAPI. */
  tag: string;
  providers: Provider[];
  exports: Type[];
  /** The app's classes that the providers inject. */
  appClasses?: Type[];
}

/** Builds the dynamic module of an optional feature: autofill or App Attest. */
export function featureModule(feature: Feature, options: FeatureStaticOptions): DynamicModule {
  const { module, controller, tag, providers, exports, appClasses = [] } = feature;
  const storage = feature.wireStorage(options.dataSource);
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
        { provide: MODULE_ROUTES, useValue: { module, controllers } },
        ModuleRoutePaths,
        BodyParserErrors,
        RouteRunner,
      ],
    };
  });
}
