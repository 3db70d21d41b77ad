import {
  Inject,
  Injectable,
  NotFoundException,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { setupError } from '../../errors/setup-error.js';
import { exchangeOf } from '../../guard/execution-context.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { RelyingPartyService } from '../../relying-party/relying-party.service.js';
import type { PasskeyRequest } from '../../request/http-exchange.js';
import { CookieService } from '../../sessions/cookie.service.js';

const contexts = new WeakMap<PasskeyRequest, ExecutionContext>();

/** Gives a handler the execution context of its request. `ModuleRouteGuard` has kept it. */
export function contextOf(request: PasskeyRequest): ExecutionContext {
  const context = contexts.get(request);
  if (!context) throw setupError('a route of this package ran without its guard.');
  return context;
}

/**
 * Runs first on every one of the package's routes. It answers 404 if the module is disabled, forbids caching,
 * and in cookie mode refuses a request that another site has forged.
 */
@Injectable()
export class ModuleRouteGuard implements CanActivate {
  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly cookies: CookieService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    if (!this.settings.enabled) throw new NotFoundException();
    const { request, response } = exchangeOf(context);
    contexts.set(request, context);
    response.header('Cache-Control', 'no-store');
    if (this.settings.cookie)
      this.cookies.assertFromOwnSite(request, await this.relyingParties.forRequest(request));
    return true;
  }
}
