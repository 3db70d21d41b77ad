import {
  Inject,
  Injectable,
  NotFoundException,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { exchangeOf } from '../../guard/execution-context.js';
import { PerRequestValue } from '../../guard/per-request-value.js';
import { RequestObserver } from '../../guard/request-observer.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { RelyingPartyService } from '../../relying-party/relying-party.service.js';
import { CookieService } from '../../sessions/cookie.service.js';

/** Our handlers take the execution context of their request from here. */
export const executionContexts = new PerRequestValue<ExecutionContext>(
  'a route of this package ran without its guard.',
);

/**
 * Runs on every one of the package's routes, before that route's other guards. It answers 404 if the module
 * is disabled, forbids caching, and in cookie mode refuses a request that another site has forged.
 */
@Injectable()
export class ModuleRouteGuard implements CanActivate {
  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly cookies: CookieService,
    private readonly observer: RequestObserver,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    if (!this.settings.enabled) throw new NotFoundException();
    const { request, response } = exchangeOf(context);
    executionContexts.set(request, context);
    response.header('Cache-Control', 'no-store');
    if (this.settings.cookie)
      await this.observer.observe(context, async () => {
        this.cookies.assertFromOwnSite(request, await this.relyingParties.forRequest(request));
      });
    return true;
  }
}
