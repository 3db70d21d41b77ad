import {
  Inject,
  Injectable,
  RequestMethod,
  type Type,
  type VersioningOptions,
} from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { RoutePathFactory } from '@nestjs/core/router/route-path-factory.js';

/** Injection token of the `ModuleRoutes` of the module that asks. */
export const MODULE_ROUTES = Symbol('nestjs-passkey module routes');

export interface ModuleRoutes {
  module: Type;
  controllers: Type<object>[];
}

export interface Route {
  method: string;
  /** As its controller declares it, such as `ui/login`. */
  name: string;
  /** Where it is served. A route with several versions has a path for each. */
  path: string;
}

/** The methods of a controller class that are routes, with their names. */
export function handlersOf(controller: Type<object>): [string, object][] {
  return Object.entries(Object.getOwnPropertyDescriptors(controller.prototype))
    .map(([name, { value }]): [string, object] => [name, Object(value) as object])
    .filter(([, value]) => Reflect.hasMetadata('method', value));
}

/**
 * Works out where Nest serves a module's routes: under the app's global prefix, its versioning and any
 * `RouterModule` path. Nest has no public way to ask, so this reads its metadata as its router does.
 */
@Injectable()
export class RoutePathService {
  constructor(
    private readonly config: ApplicationConfig,
    private readonly modules: ModulesContainer,
    @Inject(MODULE_ROUTES) private readonly routes: ModuleRoutes,
  ) {}

  all(): Route[] {
    return this.routes.controllers.flatMap((controller) =>
      handlersOf(controller).flatMap(([, handler]) => this.routesOf(controller, handler)),
    );
  }

  private routesOf(controller: object, handler: object): Route[] {
    const method = Reflect.getMetadata('method', handler) as RequestMethod;
    const name = Reflect.getMetadata('path', handler) as string;
    const versioningOptions = this.config.getVersioning();
    const modulePathKey = `__module_path__${this.modules.applicationId}`;
    const paths = new RoutePathFactory(this.config).create(
      {
        globalPrefix: this.config.getGlobalPrefix(),
        versioningOptions,
        controllerVersion: versioningOptions?.defaultVersion,
        methodVersion: Reflect.getMetadata(
          '__version__',
          handler,
        ) as VersioningOptions['defaultVersion'],
        modulePath: Reflect.getMetadata(modulePathKey, this.routes.module) as string | undefined,
        ctrlPath: Reflect.getMetadata('path', controller) as string,
        methodPath: name,
      },
      method,
    );
    return paths.map((path) => ({ method: RequestMethod[method], name, path }));
  }
}
