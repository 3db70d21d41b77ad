import { Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { exchangeOf } from '../../guard/execution-context.js';
import { ModuleRoutePaths } from '../../guard/module-route-paths.js';
import { RequestAuthenticator } from '../../guard/request-authenticator.js';
import { toSameSitePath, withReturnTo, type Pages } from '../../options/page-options.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../../options/static-module-options.js';
import { RelyingPartyService } from '../../relying-party/relying-party.service.js';
import { queryOf } from '../../request/http-exchange.js';
import { pageText, tag, type Attributes } from './html.js';
import { pageLanguage, type PageLanguage } from './page-language.js';
import { renderPage, type Page } from './render-page.js';

/** The base class of the controllers of the ready-made pages. */
@Injectable()
export class BasePageController {
  constructor(
    private readonly relyingParties: RelyingPartyService,
    protected readonly authenticator: RequestAuthenticator,
    private readonly paths: ModuleRoutePaths,
    @Inject(STATIC_OPTIONS)
    protected readonly staticOptions: StaticModuleOptions & { pages: Pages },
    @Inject(SETTINGS) protected readonly settings: Settings,
  ) {}

  protected languageOf(context: ExecutionContext): PageLanguage {
    return pageLanguage(exchangeOf(context).request, this.staticOptions.pages);
  }

  /** Returns the path of a page, or `undefined` if that page is off. */
  protected pathOf(context: ExecutionContext, page: Page['name']): string | undefined {
    // Without the login route, the login page can only verify a user who is already signed in.
    if (page === 'login' && !this.staticOptions.login) return undefined;
    return this.paths.pathOf(`ui/${page}`, exchangeOf(context).request) || undefined;
  }

  /** The attributes for every element: the app's text, and links that pass `returnTo` on to the next page. */
  protected sharedAttributes(
    context: ExecutionContext,
    returnTo: string | undefined,
    { ownText }: PageLanguage,
  ): Attributes {
    const links = (['login', 'signup', 'recover'] as const).map((page) => {
      const path = this.pathOf(context, page);
      return [`${page}-url`, path && withReturnTo(path, returnTo)] as const;
    });
    return { ...Object.fromEntries(links), text: JSON.stringify(ownText) };
  }

  /** Renders a page that has only its own element, such as `<passkey-login>` for the page `login`. */
  protected renderElement(
    context: ExecutionContext,
    { name, title }: Pick<Page, 'name' | 'title'>,
    attributes: Attributes,
  ): Promise<string> {
    const { pages } = this.staticOptions;
    const returnTo = toSameSitePath(queryOf(exchangeOf(context).request).get('return_to'));
    const language = this.languageOf(context);
    const content = tag(
      `passkey-${name}`,
      {
        'return-to': returnTo ?? pages.afterLogin,
        ...this.sharedAttributes(context, returnTo, language),
        ...attributes,
      },
      tag('h1', { slot: 'heading' }, pageText(language, title)),
    );
    return this.render(context, language, () => ({ name, title, content }));
  }

  protected async render(
    context: ExecutionContext,
    language: PageLanguage,
    pageFor: (siteName: string) => Omit<Page, 'siteName' | 'language' | 'script'>,
  ): Promise<string> {
    const { request, response } = exchangeOf(context);
    const { pages } = this.staticOptions;
    const siteName = pages.name ?? (await this.relyingParties.forRequest(request)).name;
    const query = language.code === 'en' ? '' : `?lang=${language.code}`;
    const script = this.paths.pathOf('client.js', request) + query;
    return renderPage(response, { ...pageFor(siteName), siteName, language, script }, pages);
  }
}
