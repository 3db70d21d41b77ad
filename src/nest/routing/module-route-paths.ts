import { Inject, Injectable, Logger, type OnModuleInit, type Type } from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import type { PasskeyRequest } from '../../core/request/http-exchange.js';
import { routesOf, type ServedRoute } from '../internals/route-paths.js';

/** The injection token of `ModuleRoutes`. Each of the package's modules provides its own. */
export const MODULE_ROUTES = Symbol('nestjs-passkey module routes');

export interface ModuleRoutes {
  module: Type;
  controllers: Type<object>[];
}

/** Tells at which paths the app serves the module's routes, after its global prefix and versioning. */
@Injectable()
export class ModuleRoutePaths implements OnModuleInit {
  private knownRoutes?: ServedRoute[];

  constructor(
    private readonly config: ApplicationConfig,
    private readonly modules: ModulesContainer,
    @Inject(MODULE_ROUTES) private readonly routes: ModuleRoutes,
  ) {}

  /** The default `prefix` starts with `api`, and so does the global prefix of many apps. */
  onModuleInit(): void {
    const doubled = this.all().find(({ path }) => /\/api\/(.+\/)?api\//i.test(path));
    if (!doubled) return;
    const path = doubled.path
      .slice(0, doubled.path.length - doubled.declaredPath.length)
      .replace(/\/$/, '');
    const prefix = path.replace(/^.*\/api\//i, '');
    const fixedPath = path.replace(/^(.*)\/api\//i, '$1/');
    new Logger('Passkey').warn(
      `The routes of ${this.routes.module.name} are at ${path}, because the app has a prefix of its own. For ${fixedPath}, set the option prefix: '${prefix}'. The browser client needs the path as its baseUrl.`,
    );
  }

  /** Do not call this before the app starts. Until then, the app may still set its prefix and versioning. */
  all(): ServedRoute[] {
    const app = { config: this.config, modules: this.modules };
    this.knownRoutes ??= this.routes.controllers.flatMap((controller) =>
      routesOf(controller, this.routes.module, app),
    );
    return this.knownRoutes;
  }

  /**
   * The full path of the route that a handler declares as, say, `ui/login`. If the app's prefix has a
   * parameter such as `:tenant`, its value is taken from `request`.
   */
  pathOf(declaredPath: string, request?: PasskeyRequest): string {
    const path = this.all().find((route) => route.declaredPath === declaredPath)?.path ?? '';
    const parameters = (request?.params ?? {}) as Partial<Record<string, string>>;
    return path.replace(/:(\w+)/g, (placeholder, name: string) => {
      const value = parameters[name];
      return value ? encodeURIComponent(value) : placeholder;
    });
  }
}
