import {
  Inject,
  Injectable,
  NotFoundException,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { exchangeOf } from '../../guard/execution-context.js';
import type { PasskeyRequest } from '../../request/http-exchange.js';
import { setupError } from '../../options/readers.js';
import { RelyingParties } from '../../relying-party/relying-party.service.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { Cookies } from '../../sessions/cookie.service.js';

const contexts = new WeakMap<PasskeyRequest, ExecutionContext>();

/** The execution context in which `RouteGuard` saw this request. */
export function contextOf(request: PasskeyRequest): ExecutionContext {
  const context = contexts.get(request);
  if (!context) throw setupError('a route of this package ran without its guard.');
  return context;
}

/** What holds for every one of the module's routes. */
@Injectable()
export class RouteGuard implements CanActivate {
  constructor(
    private readonly parties: RelyingParties,
    private readonly cookies: Cookies,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    if (!this.settings.enabled) throw new NotFoundException();
    const { request, response } = exchangeOf(context);
    contexts.set(request, context);
    response.header('Cache-Control', 'no-store');
    if (this.settings.cookie) this.cookies.assertOwnSite(request, await this.parties.for(request));
    return true;
  }
}
