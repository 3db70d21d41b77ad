import type { DynamicModule, Provider, Type } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import type { Structure } from '../options/structure.js';
import { BodyErrors, CONTROLLERS } from './body-errors.js';
import { mount } from './mount.js';

type Shape = Pick<
  Structure,
  'prefix' | 'decorators' | 'guards' | 'dataSource' | 'global' | 'imports'
>;

interface Feature {
  module: Type;
  controller: Type<object>;
  entities: Type<object>[];
  providers: Provider[];
}

/** The wiring that the optional modules have in common. */
export function featureModule(
  { module, controller, entities, providers }: Feature,
  shape: Shape,
): DynamicModule {
  const controllers = [mount(controller, shape)];
  return {
    module,
    global: shape.global,
    imports: [...shape.imports, TypeOrmModule.forFeature(entities, shape.dataSource)],
    controllers,
    providers: [...providers, { provide: CONTROLLERS, useValue: controllers }, BodyErrors],
  };
}
