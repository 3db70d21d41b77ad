import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { PasskeyError, validationFailed } from '../../errors/passkey.error.js';
import { RoutePathService } from '../../guard/route-path.service.js';
import type { Route } from '../../library-internals/nest-route-paths.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { isRecord } from '../../request/json-values.js';

interface FastifyRoute {
  method: string;
  url: string;
  errorHandler?: (error: unknown) => void;
}

/** The `type` of an error of Express's body-parser, or the `code` of one of gzip, Brotli or Fastify. */
const PARSER_ERROR =
  /^(entity|request|charset|encoding|parameters|querystring)\.|^Z_|^ERR__ERROR_|^FST_ERR_CTP_/;

/** The framework's refusal of a body as a `PasskeyError` with the same status. Other errors stay as they are. */
function withCode(error: unknown): unknown {
  if (!isRecord(error) || !PARSER_ERROR.test(String(error.type ?? error.code))) return error;
  switch (error.statusCode) {
    case 400:
      return validationFailed({ body: ['body must be whole, valid JSON'] });
    case 413:
      return new PasskeyError('body_too_large', "The body is over the server's size limit.");
    case 415:
      return new PasskeyError(
        'unsupported_media_type',
        'Send the body as application/json, in UTF-8.',
      );
    default:
      return error;
  }
}

/**
 * Gives a `code` to a body that is broken or too large. The framework refuses such a body before Nest
 * picks a route, so no guard or filter of ours could see it. Only this module's routes are affected.
 */
@Injectable()
export class BodyParserErrors implements OnModuleInit {
  constructor(
    private readonly host: HttpAdapterHost,
    private readonly paths: RoutePathService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Fastify takes an error handler for each route, so this must be called before Nest adds the routes. */
  handleOnFastify(): void {
    if (!this.runsOn('fastify')) return;
    const routes = this.routesWithBody();
    const fastify = this.host.httpAdapter.getInstance<{
      addHook(name: 'onRoute', hook: (route: FastifyRoute) => void): void;
    }>();
    fastify.addHook('onRoute', (route) => {
      if (!routes.some(({ method, path }) => method === route.method && path === route.url)) return;
      // What it throws goes on to Nest's own handler, and so to the app's filters.
      route.errorHandler ??= (error) => {
        throw withCode(error);
      };
    });
  }

  /** On Express, an error handler must come after every body parser, and before Nest's own handler. */
  onModuleInit(): void {
    if (!this.runsOn('express')) return;
    for (const { method, path } of this.routesWithBody()) {
      this.host.httpAdapter.use(
        path,
        (
          error: unknown,
          request: { method: string; path: string },
          _: unknown,
          next: (error: unknown) => void,
        ) => {
          // Express also comes here for longer paths, and gives the rest of the path.
          next(request.method === method && request.path === '/' ? withCode(error) : error);
        },
      );
    }
  }

  private runsOn(framework: string): boolean {
    // An app without HTTP, such as a worker, has no adapter.
    const { httpAdapter } = this.host as Partial<HttpAdapterHost>;
    return this.settings.enabled && httpAdapter?.getType() === framework;
  }

  private routesWithBody(): Route[] {
    return this.paths.all().filter(({ method }) => method !== 'GET');
  }
}
