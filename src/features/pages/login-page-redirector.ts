import { HttpException, Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { PasskeyError } from '../../core/errors/passkey.error.js';
import type { RefusalRedirector } from '../../nest/guard/access-checker.js';
import { exchangeOf } from '../../nest/guard/execution-context.js';
import { ModuleRoutePaths } from '../../nest/routing/module-route-paths.js';
import type { ResolvedRequirement } from '../../nest/guard/passkey-requirement.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import {
  STATIC_OPTIONS,
  type StaticModuleOptions,
} from '../../core/options/static-module-options.js';
import { headerOf, originalUrlOf, type PasskeyRequest } from '../../core/request/http-exchange.js';
import { HandshakeRequest } from '../sockets/handshake-request.js';

/**
 * Sends a browser that is refused at a guarded page to the ready-made login page.
 */
@Injectable()
export class LoginPageRedirector implements RefusalRedirector {
  constructor(
    private readonly paths: ModuleRoutePaths,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Returns the exception to throw: a redirect if the login page can help, and otherwise the same error. */
  toRedirectIfPossible(
    error: unknown,
    context: ExecutionContext,
    requirement: ResolvedRequirement,
  ): unknown {
    if (!this.settings.enabled || !(error instanceof PasskeyError) || context.getType() !== 'http')
      return error;
    const { request, response } = exchangeOf(context);
    const canLogIn = error.code === 'unauthenticated' && this.staticOptions.login;
    // The page verifies a passkey, or leads a user who has none to add one first.
    const canVerify = error.code === 'passkey_required';
    if (!isPageNavigation(request) || !(canLogIn || canVerify)) return error;
    // A confirmation is never put in a cookie. The browser would return without it, and be redirected for
    // ever.
    if (requirement.confirm) return error;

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

/**
 * Whether a browser is loading a page, as opposed to calling an API. Old browsers send no `Sec-Fetch-Mode`.
 */
function isPageNavigation(request: PasskeyRequest): boolean {
  if (request instanceof HandshakeRequest) return false;
  const mode = headerOf(request, 'sec-fetch-mode');
  return (
    request.method === 'GET' &&
    (mode ? mode === 'navigate' : !!headerOf(request, 'accept')?.includes('text/html'))
  );
}
