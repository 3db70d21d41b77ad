import {
  applyDecorators,
  HttpCode,
  RequestMapping,
  RequestMethod,
  SetMetadata,
  type CanActivate,
  type ExecutionContext,
  type Type,
} from '@nestjs/common';
import type { PasskeyErrorCode } from '../../core/errors/error-codes.js';
import type { RelyingParty } from '../../core/options/relying-party-options.js';
import type { Settings } from '../../core/options/settings.js';
import type { StaticModuleOptions } from '../../core/options/static-module-options.js';
import type { LimitName } from '../../core/rate-limit/rate-limit.service.js';
import type { HttpExchange, PasskeyRequest } from '../../core/request/http-exchange.js';
import type { BodyOptions } from './read-body.js';
import type { Schema } from './schema.js';

/** What a handler gets. The route's `caller` adds what it has found out, such as `user`. */
export interface RouteRequest<Body = unknown> {
  exchange: HttpExchange;
  request: PasskeyRequest;
  relyingParty: RelyingParty;
  /** The body, after it has passed the checks of the route's DTO. */
  body: Body;
  context: ExecutionContext;
}

/** A guard that says who may call a route. `callers.ts` has the usual ones. */
export interface CallerClass<Found extends object> extends Type<
  CanActivate & { confirm(found: never): Promise<Found> }
> {
  /** The refusals of the guard. With `unauthenticated` among them, OpenAPI says that the route takes a bearer token. */
  errors: PasskeyErrorCode[];
}

/** All that there is to say about a route. Its guards, its validation and its OpenAPI operation follow from this. */
export interface RouteDescription<Body extends object = object, Found extends object = object> {
  summary: string;
  /** Without it, anyone may call the route. */
  caller?: CallerClass<Found>;
  /** OpenAPI says that the route takes a bearer token, even if the errors of its `caller` do not imply it. */
  needsBearer?: true;
  /** The name of the rate limit that counts the request. See `RateLimitService.count`. */
  limit?: LimitName;
  /** The route is served at any address, also at one that has no relying party. So its handler gets none. */
  atAnySite?: true;
  /** The route exists only if this returns true. A feature needs it for a setting, which may come from a factory. */
  onlyIf?(staticOptions: StaticModuleOptions, settings: Settings): boolean;

  /** The DTO that checks the body. */
  body?: new () => Body;
  bodyOptions?: BodyOptions;
  /** In place of `body`, for a handler that reads the body itself. */
  unreadBody?: new () => object;
  /** The parameters in the path and the query, as OpenAPI has them. */
  parameters?: object[];

  /** The schema of a JSON response, or the media type of any other. Without it, the response is a 204. */
  answer?: Schema | string;
  /** The status of a response with an `answer`, if that is not 200. */
  status?: number;
  /** The route may set a `Cache-Control` header other than `no-store`. */
  isSameForEveryone?: true;
  /** The handler's own refusals. Those of the caller, the limit and the body need not be listed. */
  errors?: PasskeyErrorCode[];
  /** Some error codes are a 400 in a registration, and a 401 elsewhere. */
  isRegistration?: true;
}

type RouteName = `${'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE'} /${string}`;

/** A method decorator that accepts only a handler which can take this request. */
type HandlerDecorator<Request> = <Handler extends (request: Request) => unknown>(
  prototype: object,
  key: string,
  descriptor: TypedPropertyDescriptor<Handler>,
) => void;

const DESCRIPTION = 'nestjs-passkey:route';

/**
 * Makes a method a route. Its class needs no `@Controller()`, because `mountController` adds that with the app's prefix.
 * Swagger makes the operation's id from the names of the class and the method, so never rename a released one.
 */
export function Route<Body extends object, Found extends object>(
  name: RouteName,
  description: RouteDescription<Body, Found> & { atAnySite: true },
): HandlerDecorator<Omit<RouteRequest<Body>, 'relyingParty'> & Found>;
export function Route<Body extends object, Found extends object>(
  name: RouteName,
  description: RouteDescription<Body, Found>,
): HandlerDecorator<RouteRequest<Body> & Found>;
export function Route(name: RouteName, description: RouteDescription): MethodDecorator {
  const [method, path] = name.split(' /') as [keyof typeof RequestMethod, string];
  return applyDecorators(
    RequestMapping({ method: RequestMethod[method], path }),
    HttpCode(successStatusOf(description)),
    SetMetadata(DESCRIPTION, description),
  );
}

export function descriptionOf(handler: object): RouteDescription {
  return Reflect.getMetadata(DESCRIPTION, handler) as RouteDescription;
}

export function successStatusOf({ answer, status = 200 }: RouteDescription): number {
  return answer ? status : 204;
}
