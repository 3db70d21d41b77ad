import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { PasskeyError, validationFailed } from '../../core/errors/passkey.error.js';
import { ModuleRoutePaths } from './module-route-paths.js';
import { DebugLog } from '../../core/observability/debug-log.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import { isRecord } from '../../core/request/json-values.js';
import type { ServedRoute } from '../internals/route-paths.js';

interface FastifyRoute {
  method: string;
  url: string;
  errorHandler?: (error: unknown) => void;
}

/**
 * Matches the errors for a body that cannot be read. Express's body-parser names them in `type`. Fastify and
 * the gzip and Brotli decoders name them in `code`.
 */
const PARSER_ERROR =
  /^(entity|request|charset|encoding|parameters|querystring)\.|^Z_|^ERR__ERROR_|^FST_ERR_CTP_/;

/**
 * Turns such an error into a `PasskeyError` with the same status. Any other error is given back unchanged.
 */
function toPasskeyError(error: unknown): unknown {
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
 * Gives the module's usual error `code` to a request whose body is broken or too large. Express and Fastify
 * refuse such a body before Nest picks a route, so a guard or an exception filter of ours would never see it.
 * The app's own routes are not affected.
 */
@Injectable()
export class BodyParserErrors implements OnModuleInit {
  constructor(
    private readonly host: HttpAdapterHost,
    private readonly paths: ModuleRoutePaths,
    private readonly debugLog: DebugLog,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Fastify takes an error handler for each route, so this must be called before Nest adds the routes. */
  mount(): void {
    if (!this.runsOn('fastify')) return;
    const routes = this.routesWithBody();
    const fastify = this.host.httpAdapter.getInstance<{
      addHook(name: 'onRoute', hook: (route: FastifyRoute) => void): void;
    }>();
    fastify.addHook('onRoute', (route) => {
      if (!routes.some(({ method, path }) => method === route.method && path === route.url)) return;
      // Nest's own error handler gets what this one throws, so the app's exception filters still run.
      route.errorHandler ??= (error) => {
        throw this.convertAndLog(error);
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
          // Express also runs this handler for longer paths that begin with ours. `request.path` is the part
          // after ours.
          next(
            request.method === method && request.path === '/' ? this.convertAndLog(error) : error,
          );
        },
      );
    }
  }

  private convertAndLog(error: unknown): unknown {
    const converted = toPasskeyError(error);
    if (converted !== error && converted instanceof PasskeyError)
      this.debugLog.write(converted, { subject: 'a body' });
    return converted;
  }

  private runsOn(framework: string): boolean {
    // An app without HTTP, such as a worker, has no adapter.
    const { httpAdapter } = this.host as Partial<HttpAdapterHost>;
    return this.settings.enabled && httpAdapter?.getType() === framework;
  }

  private routesWithBody(): ServedRoute[] {
    return this.paths.all().filter(({ method }) => method !== 'GET');
  }
}
