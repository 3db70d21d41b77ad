import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { ModuleRoutePaths } from '../../nest/routing/module-route-paths.js';

type ParameterCallback = (
  request: { method: string; route?: { path: unknown } },
  response: unknown,
  next: (skip?: 'route') => void,
  value: string,
) => void;

/**
 * Keeps `DELETE /:id` from taking a request for `DELETE /sessions`, when one of the two is the app's
 * replacement. Express tries routes in the order of the app's modules, which we cannot choose. Fastify always
 * prefers the fixed path.
 */
@Injectable()
export class RouteOrder implements OnModuleInit {
  constructor(
    private readonly host: HttpAdapterHost,
    private readonly paths: ModuleRoutePaths,
  ) {}

  onModuleInit(): void {
    // An app without HTTP, such as a worker, has no adapter.
    const { httpAdapter } = this.host as Partial<HttpAdapterHost>;
    if (httpAdapter?.getType() !== 'express') return;
    const express = httpAdapter.getInstance<{
      param(name: string, callback: ParameterCallback): void;
    }>();
    express.param('id', ({ method, route }, _response, next, value) => {
      const isForSessions = method === 'DELETE' && value.toLowerCase() === 'sessions';
      next(isForSessions && this.isPathOfPasskey(route?.path) ? 'route' : undefined);
    });
  }

  /** Express calls the callback for every route of the app that has an `:id`. */
  private isPathOfPasskey(path: unknown): boolean {
    return this.paths.all().some((route) => route.declaredPath === ':id' && route.path === path);
  }
}
