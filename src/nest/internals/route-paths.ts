import { RequestMethod, type Type, type VersioningOptions } from '@nestjs/common';
import { MODULE_PATH, PATH_METADATA, VERSION_METADATA } from '@nestjs/common/constants.js';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { RoutePathFactory } from '@nestjs/core/router/route-path-factory.js';
import { handlersOf, httpMethodOf } from './metadata.js';

export interface ServedRoute {
  method: string;
  /** The path that the handler declares, such as `ui/login`. */
  declaredPath: string;
  /** The full path at which Nest serves it. A handler with several versions has one route for each. */
  path: string;
}

/**
 * Works out where Nest serves a controller's routes, given the app's global prefix, its versioning and any
 * `RouterModule` path. Nest has no public way to ask, so this calls the class that its own router uses.
 */
export function routesOf(
  controller: Type<object>,
  module: Type,
  { config, modules }: { config: ApplicationConfig; modules: ModulesContainer },
): ServedRoute[] {
  const versioningOptions = config.getVersioning();
  return handlersOf(controller).flatMap(([, handler]) => {
    const method = httpMethodOf(handler);
    const declaredPath = Reflect.getMetadata(PATH_METADATA, handler) as string;
    const paths = new RoutePathFactory(config).create(
      {
        globalPrefix: config.getGlobalPrefix(),
        versioningOptions,
        controllerVersion: versioningOptions?.defaultVersion,
        methodVersion: Reflect.getMetadata(
          VERSION_METADATA,
          handler,
        ) as VersioningOptions['defaultVersion'],
        modulePath: Reflect.getMetadata(MODULE_PATH + modules.applicationId, module) as
          string | undefined,
        ctrlPath: Reflect.getMetadata(PATH_METADATA, controller) as string,
        methodPath: declaredPath,
      },
      method,
    );
    return paths.map((path) => ({ method: RequestMethod[method], declaredPath, path }));
  });
}
