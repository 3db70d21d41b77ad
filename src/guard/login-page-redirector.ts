import { HttpException, Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import { invalid } from '../options/readers.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import type { PasskeyRequest } from '../request/http-exchange.js';
import { headerOf, originalUrlOf } from '../request/read-request.js';
import { exchangeOf } from './execution-context.js';
import type { ResolvedRequirement } from './passkey-requirement.js';
import { RoutePathService } from './route-path.service.js';

/** Browsers say so themselves; older ones only ask for HTML. */
function isNavigation(request: PasskeyRequest): boolean {
  const mode = headerOf(request, 'sec-fetch-mode');
  return (
    request.method === 'GET' &&
    (mode ? mode === 'navigate' : !!headerOf(request, 'accept')?.includes('text/html'))
  );
}

/** Knows where the ready-made pages are, and sends browsers there. */
@Injectable()
export class LoginPageRedirector {
  constructor(
    private readonly paths: RoutePathService,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    if (staticOptions.pages && !staticOptions.routes)
      invalid('pages', 'needs the routes; remove routes: false');
    if (staticOptions.pages && !settings.cookie)
      invalid('pages', 'needs cookie: true, since a navigation carries no bearer');
  }

  get areOn(): boolean {
    return !!this.staticOptions.pages && this.settings.enabled;
  }

  /** What to throw for a refusal: a redirect if the login page can put it right, or else itself. */
  redirectFor(
    error: unknown,
    context: ExecutionContext,
    requirement: ResolvedRequirement,
  ): unknown {
    if (!this.areOn || !(error instanceof PasskeyError) || context.getType() !== 'http')
      return error;
    const { request, response } = exchangeOf(context);
    const canLogIn = error.code === 'unauthenticated' && this.staticOptions.login;
    const canVerify = !!(error.getResponse() as { options?: unknown }).options;
    // No cookie carries a confirmation, so it would come back refused, again and again.
    if (!isNavigation(request) || requirement.confirm || !(canLogIn || canVerify)) return error;

    const query = new URLSearchParams({
      return_to: originalUrlOf(request),
      ...(canVerify && { verify: '1' }),
      ...(requirement.userVerified && { user_verification: 'required' }),
    });
    response.header('Location', `${this.paths.pathOf('ui/login', request)}?${query.toString()}`);
    response.header('Cache-Control', 'no-store');
    return new HttpException('Continue on the login page.', 302);
  }
}
