import {
  createParamDecorator,
  Inject,
  Injectable,
  NotFoundException,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { exchangeOf } from '../guard/execution-context.js';
import { RelyingParties } from '../options/relying-parties.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { Cookies } from '../sessions/cookies.js';

/** Injects the execution context, which the app's global pipes leave alone. */
export const Context = createParamDecorator((_: unknown, context: ExecutionContext) => context);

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
    response.header('Cache-Control', 'no-store');
    if (this.settings.cookie) this.cookies.assertOwnSite(request, await this.parties.for(request));
    return true;
  }
}
