import type { DynamicModule, Provider, Type } from '@nestjs/common';
import { MODULE_ROUTES, ModuleRoutePaths } from '../guard/module-route-paths.js';
import { BodyParserErrors } from '../http/dto/body-parser-errors.js';
import { mountController } from '../http/mount-controller.js';
import type { StaticModuleOptions } from '../options/static-module-options.js';
import { entityCheck, registerEntities } from '../storage/typeorm/typeorm.providers.js';
import { appClassProviders, withAppInstances, withLazyProviders } from './app-classes.js';

type FeatureStaticOptions = Pick<
  StaticModuleOptions,
  'prefix' | 'decorators' | 'guards' | 'dataSource' | 'global' | 'imports'
>;

interface Feature {
  module: Type;
  controller: Type<object>;
  entities: Record<string, Type<object>[]>;
  providers: Provider[];
  /** The app's classes that the providers inject. */
  appClasses?: Type[];
}

/** Builds the dynamic module of an optional feature: autofill or App Attest. */
export function featureModule(
  { module, controller, entities, providers, appClasses = [] }: Feature,
  options: FeatureStaticOptions,
): DynamicModule {
  const imports = [
    ...options.imports,
    registerEntities(Object.values(entities).flat(), options.dataSource),
  ];
  return withLazyProviders({ module, global: options.global, imports }, () => {
    const guards = withAppInstances(options.guards, options.imports);
    const controllers = [mountController(controller, { ...options, guards })];
    return {
      controllers,
      providers: [
        ...providers,
        entityCheck(entities),
        ...appClassProviders(appClasses, options.imports),
        { provide: MODULE_ROUTES, useValue: { module, controllers } },
        ModuleRoutePaths,
        BodyParserErrors,
      ],
    };
  });
}
