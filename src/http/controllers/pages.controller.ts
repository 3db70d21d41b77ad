import { Get, Inject, Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { exchangeOf } from '../../guard/execution-context.js';
import { LoginPageRedirector } from '../../guard/login-page-redirector.js';
import { ModuleRoutePaths } from '../../guard/module-route-paths.js';
import { ANY_PASSKEY } from '../../guard/passkey-requirement.js';
import { RequestAuthenticator, undefinedIfRefused } from '../../guard/request-authenticator.js';
import { withWwwAuthenticate } from '../../guard/www-authenticate.js';
import { toSameSitePath, type Pages } from '../../options/page-options.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../../options/static-module-options.js';
import { RelyingPartyService } from '../../relying-party/relying-party.service.js';
import { AuthenticateWith } from '../mount-controller.js';
import { Documented } from '../openapi/documented.decorator.js';
import { OPERATIONS } from '../openapi/operations.js';
import { renderPage, type Page } from '../pages/render-page.js';

/** Sends a browser that is not signed in to the login page. */
@Injectable()
class ManagePageGuard implements CanActivate {
  constructor(
    private readonly authenticator: RequestAuthenticator,
    private readonly loginPage: LoginPageRedirector,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    await withWwwAuthenticate(context, () =>
      this.authenticator.authenticateOnModuleRoute(context).catch((error: unknown) => {
        throw this.loginPage.toRedirectIfPossible(error, context, ANY_PASSKEY);
      }),
    );
    return true;
  }
}

/**
 * The ready-made pages of the `pages` option.
 *
 * `mountController` makes this class a Nest controller, and passes each handler its execution context.
 */
@Injectable()
export class PagesController {
  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly authenticator: RequestAuthenticator,
    private readonly paths: ModuleRoutePaths,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions & { pages: Pages },
  ) {}

  /**
   * If the guard sent a user here who is already signed in, the page only verifies a passkey. Their session
   * stays as it is.
   */
  @Get('ui/login')
  @Documented(OPERATIONS.loginPage)
  async login(context: ExecutionContext): Promise<string> {
    const query = new URLSearchParams(exchangeOf(context).request.url.replace(/^[^?]*/, ''));
    const authenticated = query.has('verify')
      ? await this.authenticator.authenticateOnAppRoute(context).catch(undefinedIfRefused)
      : undefined;
    const isVerification = !!authenticated || !this.staticOptions.login;
    return this.render(context, {
      title: isVerification ? 'verifyTitle' : 'loginTitle',
      element: 'passkey-login',
      attributes: {
        'return-to': toSameSitePath(query.get('return_to')) ?? this.staticOptions.pages.afterLogin,
        'user-verification': query.get('user_verification') ?? undefined,
        [isVerification ? 'verify' : 'remember']: '',
        email: authenticated?.account.email,
      },
    });
  }

  @Get('ui/manage')
  @AuthenticateWith(ManagePageGuard)
  @Documented(OPERATIONS.managePage)
  manage(context: ExecutionContext): Promise<string> {
    return this.render(context, {
      title: 'manageTitle',
      element: 'passkey-manager',
      attributes: {},
    });
  }

  private async render(
    context: ExecutionContext,
    page: Omit<Page, 'site' | 'script'>,
  ): Promise<string> {
    const { request, response } = exchangeOf(context);
    const { name: site } = await this.relyingParties.forRequest(request);
    return renderPage(
      response,
      { ...page, site, script: this.paths.pathOf('client.js', request) },
      this.staticOptions.pages,
    );
  }
}
