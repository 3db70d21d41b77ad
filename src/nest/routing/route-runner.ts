import {
  Inject,
  Injectable,
  NotFoundException,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { setupError } from '../../core/errors/setup-error.js';
import { addWwwAuthenticate, exchangeOf } from '../guard/execution-context.js';
import { explainRequest } from '../guard/explain-request.js';
import { DebugLog } from '../../core/observability/debug-log.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import { RateLimitService } from '../../core/rate-limit/rate-limit.service.js';
import { RelyingPartyService } from '../../core/relying-party/relying-party.service.js';
import type { PasskeyRequest } from '../../core/request/http-exchange.js';
import { CookieService } from '../../core/sessions/cookie.service.js';
import { readBody } from './read-body.js';
import type { RouteDescription } from './route.decorator.js';

/** Makes the last check of a caller whom the guard has identified, and returns what the handler gets to know. */
type ConfirmCaller = () => Promise<object>;

/** What the guards of a route pass on to its handler. It is no property of the request, so no other code can change it. */
const admitted = new WeakMap<
  PasskeyRequest,
  { context: ExecutionContext; confirm?: ConfirmCaller }
>();

function admissionOf(request: PasskeyRequest) {
  const admission = admitted.get(request);
  if (!admission) throw setupError('a route of this package ran without its guard.');
  return admission;
}

/**
 * Takes a request through one of the package's routes, as its `RouteDescription` says. Its three methods run in this
 * order. The first two run in guards, because an interceptor can skip a handler but not a guard.
 */
@Injectable()
export class RouteRunner implements CanActivate {
  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly cookies: CookieService,
    private readonly rateLimits: RateLimitService,
    private readonly debugLog: DebugLog,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /**
   * Runs before the app's guards. It answers 404 if the module is disabled, forbids caching, and in cookie mode refuses a
   * request that another site has forged.
   */
  async canActivate(context: ExecutionContext): Promise<boolean> {
    if (!this.settings.enabled) throw new NotFoundException();
    const { request, response } = exchangeOf(context);
    admitted.set(request, { context });
    response.header('Cache-Control', 'no-store');
    if (this.settings.cookie)
      await this.reportRefusal(context, async () => {
        this.cookies.assertFromOwnSite(request, await this.relyingParties.forRequest(request));
      });
    return true;
  }

  /** Runs after the app's guards, if the route has a `caller`. */
  async identifyCaller(
    context: ExecutionContext,
    identify: () => Promise<ConfirmCaller>,
  ): Promise<void> {
    admissionOf(exchangeOf(context).request).confirm = await this.reportRefusal(context, identify);
  }

  handle(
    request: PasskeyRequest,
    route: RouteDescription,
    handler: (request: object) => unknown,
  ): Promise<unknown> {
    const { context, confirm } = admissionOf(request);
    const exchange = exchangeOf(context);
    return this.reportRefusal(context, async () => {
      if (route.caller && !confirm)
        throw setupError('a route of this package ran without its guard.');
      const found = await confirm?.();
      if (route.limit) await this.rateLimits.count(route.limit, exchange);
      const relyingParty = route.atAnySite
        ? undefined
        : await this.relyingParties.forRequest(request);
      const body = route.body && readBody(new route.body(), request, route.bodyOptions);
      return handler({ exchange, request, relyingParty, body, context, ...found });
    });
  }

  private async reportRefusal<T>(context: ExecutionContext, work: () => Promise<T>): Promise<T> {
    try {
      return await this.debugLog.watch(work, () => explainRequest(context, this.relyingParties));
    } catch (error) {
      addWwwAuthenticate(context, error);
      throw error;
    }
  }
}
