import type { DynamicModule, Provider, Type } from '@nestjs/common';
import { MODULE_ROUTES, RoutePathService } from '../guard/route-path.service.js';
import { BodyParserErrors } from '../http/dto/body-parser-errors.js';
import { mountController } from '../http/mount-controller.js';
import type { StaticModuleOptions } from '../options/static-module-options.js';
import { registerEntities } from '../storage/typeorm/typeorm.providers.js';
import { appClassProviders, withAppInstances, withLazyProviders } from './app-classes.js';

type Shape = Pick<
  StaticModuleOptions,
  'prefix' | 'decorators' | 'guards' | 'dataSource' | 'global' | 'imports'
>;

interface Feature {
  module: Type;
  controller: Type<object>;
  entities: Type<object>[];
  providers: Provider[];
  /** The app's classes that the providers inject. */
  appClasses?: Type[];
}

/** The wiring that the optional modules have in common. */
export function featureModule(
  { module, controller, entities, providers, appClasses = [] }: Feature,
  shape: Shape,
): DynamicModule {
  const imports = [...shape.imports, registerEntities(entities, shape.dataSource)];
  return withLazyProviders({ module, global: shape.global, imports }, () => {
    const guards = withAppInstances(shape.guards, shape.imports);
    const controllers = [mountController(controller, { ...shape, guards })];
    return {
      controllers,
      providers: [
        ...providers,
        ...appClassProviders(appClasses, shape.imports),
        { provide: MODULE_ROUTES, useValue: { module, controllers } },
        RoutePathService,
        BodyParserErrors,
      ],
    };
  });
}
