import { Get, Inject, Injectable, Res, type ExecutionContext } from '@nestjs/common';
import { ANY_PASSKEY } from '../guard/demands.js';
import { exchangeOf } from '../guard/execution-context.js';
import { PageLinks } from '../guard/page-links.js';
import { nobodyIfRefused, Visitors } from '../guard/visitors.js';
import { localPath, type Pages } from '../options/page-options.js';
import { RelyingParties } from '../options/relying-parties.js';
import { STRUCTURE, type Structure } from '../options/structure.js';
import { Documented } from './openapi.js';
import { OPERATIONS } from './operations.js';
import { sendPage, type Page } from './page.js';
import type { TextResponse } from './send-text.js';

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
  async login(context: ExecutionContext, @Res() response: TextResponse): Promise<void> {
    const query = new URLSearchParams(exchangeOf(context).request.url.replace(/^[^?]*/, ''));
    const visitor = query.has('verify')
      ? await this.visitors.identify(context).catch(nobodyIfRefused)
      : undefined;
    const isCheck = !!visitor || !this.structure.login;
    await this.send(context, response, {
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
  @Documented(OPERATIONS.managePage)
  async manage(context: ExecutionContext, @Res() response: TextResponse): Promise<void> {
    await this.visitors.signedIn(context).catch((error: unknown) => {
      throw this.links.redirectFor(error, context, ANY_PASSKEY);
    });
    await this.send(context, response, {
      title: 'manageTitle',
      element: 'passkey-manager',
      attributes: {},
    });
  }

  private async send(
    context: ExecutionContext,
    response: TextResponse,
    page: Omit<Page, 'site' | 'script'>,
  ) {
    const { name: site } = await this.parties.for(exchangeOf(context).request);
    sendPage(response, { ...page, site, script: this.links.to('client.js') }, this.structure.pages);
  }
}
