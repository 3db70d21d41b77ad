import { Get, Inject, Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { withBearerChallenge } from '../../guard/www-authenticate.js';
import { ANY_PASSKEY } from '../../guard/passkey-requirement.js';
import { exchangeOf } from '../../guard/execution-context.js';
import { PageLinks } from '../../guard/login-page-redirector.js';
import { nobodyIfRefused, Visitors } from '../../guard/request-authenticator.js';
import { localPath, type Pages } from '../../options/page-options.js';
import { RelyingParties } from '../../relying-party/relying-party.service.js';
import { STRUCTURE, type Structure } from '../../options/static-module-options.js';
import { AuthenticateWith } from '../mount-controller.js';
import { Documented } from '../openapi/documented.decorator.js';
import { OPERATIONS } from '../openapi/operations.js';
import { renderPage, type Page } from '../pages/render-page.js';

/** Sends a browser that is not signed in to the login page. */
@Injectable()
class ManagePageGuard implements CanActivate {
  constructor(
    private readonly visitors: Visitors,
    private readonly links: PageLinks,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    await withBearerChallenge(context, () =>
      this.visitors.signedIn(context).catch((error: unknown) => {
        throw this.links.redirectFor(error, context, ANY_PASSKEY);
      }),
    );
    return true;
  }
}

@Injectable()
export class PagesController {
  constructor(
    private readonly parties: RelyingParties,
    private readonly visitors: Visitors,
    private readonly links: PageLinks,
    @Inject(STRUCTURE) private readonly structure: Structure & { pages: Pages },
  ) {}

  /** A user who is already signed in is asked for a proof, so that their session stays as it is. */
  @Get('ui/login')
  @Documented(OPERATIONS.loginPage)
  async login(context: ExecutionContext): Promise<string> {
    const query = new URLSearchParams(exchangeOf(context).request.url.replace(/^[^?]*/, ''));
    const visitor = query.has('verify')
      ? await this.visitors.identify(context).catch(nobodyIfRefused)
      : undefined;
    const isCheck = !!visitor || !this.structure.login;
    return this.render(context, {
      title: isCheck ? 'verifyTitle' : 'loginTitle',
      element: 'passkey-login',
      attributes: {
        'return-to': localPath(query.get('return_to')) ?? this.structure.pages.afterLogin,
        'user-verification': query.get('user_verification') ?? undefined,
        [isCheck ? 'verify' : 'remember']: '',
        email: visitor?.account.email,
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
    const { name: site } = await this.parties.for(request);
    return renderPage(
      response,
      { ...page, site, script: this.links.to('client.js', request) },
      this.structure.pages,
    );
  }
}
