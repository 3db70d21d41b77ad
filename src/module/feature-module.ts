import type { DynamicModule, Provider, Type } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { MODULE_ROUTES, RoutePaths } from '../guard/route-path.service.js';
import type { Structure } from '../options/static-module-options.js';
import { appClassProviders, withAppInstances, withLateParts } from './app-classes.js';
import { BodyErrors } from '../http/dto/body-parser-errors.js';
import { mount } from '../http/mount-controller.js';

type Shape = Pick<
  Structure,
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
  const imports = [...shape.imports, TypeOrmModule.forFeature(entities, shape.dataSource)];
  return withLateParts({ module, global: shape.global, imports }, () => {
    const guards = withAppInstances(shape.guards, shape.imports);
    const controllers = [mount(controller, { ...shape, guards })];
    return {
      controllers,
      providers: [
        ...providers,
        ...appClassProviders(appClasses, shape.imports),
        { provide: MODULE_ROUTES, useValue: { module, controllers } },
        RoutePaths,
        BodyErrors,
      ],
    };
  });
}
