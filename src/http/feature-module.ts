import type { DynamicModule, Type } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import type { Structure } from '../options/structure.js';
import { mount } from './mount.js';

type Shape = Pick<
  Structure,
  'prefix' | 'decorators' | 'guards' | 'dataSource' | 'global' | 'imports'
>;

/** The wiring that the optional modules have in common. */
export function featureModule(
  controller: Type<object>,
  entities: Type<object>[],
  shape: Shape,
): Omit<DynamicModule, 'module'> {
  return {
    global: shape.global,
    imports: [...shape.imports, TypeOrmModule.forFeature(entities, shape.dataSource)],
    controllers: [mount(controller, shape)],
  };
}
