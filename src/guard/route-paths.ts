import { Injectable, RequestMethod, type VersioningOptions } from '@nestjs/common';
import { ApplicationConfig } from '@nestjs/core';
import { RoutePathFactory } from '@nestjs/core/router/route-path-factory.js';

type Version = VersioningOptions['defaultVersion'];

/** Works out where Nest serves a route, under the app's global prefix and versioning. */
@Injectable()
export class RoutePaths {
  constructor(private readonly config: ApplicationConfig) {}

  /** One path for each version. `version` is the route's own, where it has one. */
  of(prefix: string, path: string, method = RequestMethod.GET, version?: Version): string[] {
    const versioningOptions = this.config.getVersioning();
    return new RoutePathFactory(this.config).create(
      {
        globalPrefix: this.config.getGlobalPrefix(),
        versioningOptions,
        controllerVersion: version ?? versioningOptions?.defaultVersion,
        ctrlPath: prefix,
        methodPath: path,
      },
      method,
    );
  }

  ofHandler(controller: object, handler: object): string[] {
    return this.of(
      Reflect.getMetadata('path', controller) as string,
      Reflect.getMetadata('path', handler) as string,
      Reflect.getMetadata('method', handler) as RequestMethod,
      Reflect.getMetadata('__version__', handler) as Version,
    );
  }
}
