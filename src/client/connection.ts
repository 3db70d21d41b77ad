import type { PasskeyClientOptions } from './client-options.js';
import { PasskeyClientError } from './errors.js';
import { readRouteUrls, type PasskeyRoute, type PasskeyRouteUrls } from './routes.js';
import { Session, type Identity } from './session.js';
import { isInPage, openTokenStorage } from './web-storage.js';

/**
 * script.ts, which the module serves as `client.js`, sets `baseUrl` to the address that it was loaded from.
 */
export const defaults = { baseUrl: '/api/passkeys' };

const DEFAULT_TIMEOUT_MS = 20_000;
/** With a larger number, `setTimeout` would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** What a request to one of the module's routes may hold. */
export interface RouteInput {
  body?: object;
  /** Takes the place of `:id` in the route's path. */
  id?: string | number;
  /** A token to send instead of the user's own. */
  bearer?: string;
}

export type Send = (
  request: Request,
  identity?: Identity,
) => Promise<{ response: Response; sentAs: Identity }>;

/** Sends requests to the app's server, and adds the user's token and proof to them. */
export class Connection {
  readonly session: Session;
  private readonly routeUrls: PasskeyRouteUrls;
  private readonly timeoutMs: number;

  constructor(readonly options: PasskeyClientOptions) {
    this.routeUrls = readRouteUrls(options.routes);
    const { timeoutMs = DEFAULT_TIMEOUT_MS } = options;
    if (typeof timeoutMs !== 'number' || !(timeoutMs > 0))
      throw new TypeError('timeoutMs must be a number of milliseconds, more than 0.');
    this.timeoutMs = Math.min(timeoutMs, LONGEST_TIMER_MS);
    const baseUrl = () => this.base;
    this.session = new Session(openTokenStorage(options.tokenStorage, baseUrl), baseUrl);
  }

  /** Calls one of the module's routes. It never prompts for a passkey. */
  async call(route: PasskeyRoute, body?: object, identity?: Identity): Promise<Response> {
    return (await this.sendToRoute(this.createRequest(route, { body }), identity)).response;
  }

  /** Creates a request to one of the module's routes, without sending it. */
  createRequest(route: PasskeyRoute, { body, id = '', bearer }: RouteInput = {}): Request {
    const [method, path] = route.split(' ') as [string, string];
    const url = this.routeUrls[route] ?? this.base + (path === '/' ? '' : path);
    return new Request(this.urlOf(url).replace(':id', encodeURIComponent(id)), {
      method,
      // A logout must reach the server even if the page is left at once.
      keepalive: route === 'POST /logout',
      headers: {
        ...(body && { 'Content-Type': 'application/json' }),
        ...(bearer && { Authorization: `Bearer ${bearer}` }),
      },
      body: body && JSON.stringify({ ...this.options.fields, ...body }),
    });
  }

  /** Creates a request as `fetch` would. An app has no page to resolve a path against, and uses `baseUrl`. */
  createAppRequest(input: RequestInfo | URL, init?: RequestInit): Request {
    const needsOrigin = typeof input === 'string' && !isInPage();
    return new Request(needsOrigin ? this.urlOf(input) : input, init);
  }

  /** Puts the origin of `baseUrl` before a path that starts with a slash. */
  urlOf(url: string): string {
    return url.startsWith('/') ? `${originOf(this.base) ?? ''}${url}` : url;
  }

  isForOwnServer({ url }: Request): boolean {
    const origin = originOf(url);
    return origin !== undefined && origin === originOf(this.base);
  }

  /**
   * Sends a request with `identity`, or else with the session's, and returns which one that was. If a header
   * is set in several places, the request's own value wins over the `headers` option, and both win over the
   * client's token.
   */
  readonly send: Send = (request, identity) => this.sendAndWait(request, identity, fetch);

  /** Like `send`, for the module's routes, whose whole answer must come within `timeoutMs`. */
  readonly sendToRoute: Send = (request, identity) =>
    this.sendAndWait(request, identity, async (_, init) => {
      const controller = new AbortController();
      const timer = setTimeout(() => {
        controller.abort();
      }, this.timeoutMs);
      try {
        const response = await fetch(request, { ...init, signal: controller.signal });
        await response.clone().text();
        return response;
      } finally {
        clearTimeout(timer);
      }
    });

  private async sendAndWait(
    request: Request,
    identity: Identity | undefined,
    fetchResponse: (request: Request, init: RequestInit) => Promise<Response>,
  ) {
    const headers = await this.configuredHeaders();
    request.headers.forEach((value, name) => {
      headers.set(name, value);
    });
    const sentAs = identity ?? (await this.session.read());
    for (const [name, value] of Object.entries(identityHeaders(sentAs, headers)))
      headers.set(name, value);
    const { credentials } = this.options;
    const response = await fetchResponse(request, { headers, credentials }).catch(
      (cause: unknown) => {
        if (request.signal.aborted) throw cause;
        throw new PasskeyClientError('network', 'The server could not be reached.', { cause });
      },
    );
    return { response, sentAs };
  }

  /** The headers that `send` would add, for another HTTP client. */
  async headersFor(identity?: Identity): Promise<Record<string, string>> {
    const configured = await this.configuredHeaders();
    const headers = identityHeaders(identity ?? (await this.session.read()), configured);
    configured.forEach((value, name) => {
      headers[name] = value;
    });
    return headers;
  }

  private async configuredHeaders(): Promise<Headers> {
    const { headers } = this.options;
    return new Headers(typeof headers === 'function' ? await headers() : headers);
  }

  get base(): string {
    return resolveBaseUrl((this.options.baseUrl ?? defaults.baseUrl).trim());
  }
}

function identityHeaders({ token, proof }: Identity, others: Headers): Record<string, string> {
  return {
    ...(token && !others.has('Authorization') && { Authorization: `Bearer ${token}` }),
    ...(proof && { 'X-Passkey-Proof': proof }),
  };
}

// React Native's `URL` cannot resolve a path or tell an origin, so these functions do without it.

/** Returns the scheme, host and port of a full address, or `undefined` for any other text. */
export function originOf(url: string): string | undefined {
  return /^[a-z][a-z\d+.-]*:\/\/[^/?#]*/i.exec(url)?.[0].toLowerCase();
}

/** Makes a full address of `baseUrl`, without a slash at its end. A path is resolved against the page. */
function resolveBaseUrl(baseUrl: string): string {
  const canResolve = typeof location !== 'undefined' || originOf(baseUrl);
  const url = canResolve ? new Request(baseUrl || '/').url : '';
  // Expo defines a `location`, but its `Request` resolves nothing.
  if (!originOf(url))
    throw new TypeError(
      'Outside a browser, baseUrl must be a full address that starts with https://.',
    );
  return url.replace(/\/+$/, '');
}
