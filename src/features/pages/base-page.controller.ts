import { Inject, Injectable } from '@nestjs/common';
import { ModuleRoutePaths } from '../../nest/routing/module-route-paths.js';
import type { RouteRequest } from '../../nest/routing/route.decorator.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import { STATIC_OPTIONS } from '../../core/options/static-module-options.js';
import { queryOf } from '../../core/request/http-exchange.js';
import type { SignUpCodeStatic } from '../sign-up-code/sign-up-code.options.js';
import { pageText, tag, type Attributes } from './html.js';
import type { ManagePageOptions } from './manage-content.js';
import { pageLanguage, type PageLanguage } from './page-language.js';
import { toSameSitePath, withReturnTo, type Pages } from './pages.options.js';
import { renderPage, type Page } from './render-page.js';

/** The base class of the controllers of the ready-made pages. */
@Injectable()
export class BasePageController {
  constructor(
    private readonly paths: ModuleRoutePaths,
    @Inject(STATIC_OPTIONS)
    protected readonly staticOptions: SignUpCodeStatic & ManagePageOptions & { pages: Pages },
    @Inject(SETTINGS) protected readonly settings: Settings,
  ) {}

  protected languageOf(given: RouteRequest): PageLanguage {
    return pageLanguage(given.request, this.staticOptions.pages);
  }

  /** Returns the path of a page, or `undefined` if that page is off. */
  protected pathOf({ request }: RouteRequest, page: Page['name']): string | undefined {
    // Without the login route, the login page can only verify a user who is already signed in.
    if (page === 'login' && !this.staticOptions.login) return undefined;
    return this.paths.pathOf(`ui/${page}`, request) || undefined;
  }

  /** The attributes for every element: the app's text, and links that pass `returnTo` on to the next page. */
  protected sharedAttributes(
    given: RouteRequest,
    returnTo: string | undefined,
    { ownText }: PageLanguage,
  ): Attributes {
    const links = (['login', 'signup', 'recover'] as const).map((page) => {
      const path = this.pathOf(given, page);
      return [`${page}-url`, path && withReturnTo(path, returnTo)] as const;
    });
    return { ...Object.fromEntries(links), text: JSON.stringify(ownText) };
  }

  /** Renders a page that has only its own element, such as `<passkey-login>` for the page `login`. */
  protected renderElement(
    given: RouteRequest,
    { name, title, asksForTerms }: Pick<Page, 'name' | 'title'> & { asksForTerms?: boolean },
    attributes: Attributes,
  ): Promise<string> {
    const { pages } = this.staticOptions;
    const returnTo = toSameSitePath(queryOf(given.request).get('return_to'));
    const language = this.languageOf(given);
    const content = tag(
      `passkey-${name}`,
      {
        'return-to': returnTo ?? pages.afterLogin,
        ...this.sharedAttributes(given, returnTo, language),
        ...attributes,
      },
      tag('h1', { slot: 'heading' }, pageText(language, title)),
      !!asksForTerms && !!pages.termsUrl && termsCheckbox(pages.termsUrl, language),
    );
    return this.render(given, language, { name, title, content });
  }

  protected siteNameOf({ relyingParty }: RouteRequest): string {
    return this.staticOptions.pages.name ?? relyingParty.name;
  }

  protected render(
    given: RouteRequest,
    language: PageLanguage,
    page: Pick<Page, 'name' | 'title' | 'content'>,
  ): Promise<string> {
    const query = language.code === 'en' ? '' : `?lang=${language.code}`;
    const script = this.paths.pathOf('client.js', given.request) + query;
    const siteName = this.siteNameOf(given);
    return renderPage(
      given.exchange.response,
      { ...page, siteName, language, script },
      this.staticOptions.pages,
    );
  }
}

/** The link opens a new tab, since this page would lose what the user has typed, or its token. */
function termsCheckbox(href: string, language: PageLanguage): string {
  const link = tag('a', { href, target: '_blank', rel: 'noopener' }, pageText(language, 'terms'));
  // An app's own wording may lack the placeholder. The link then follows it.
  const [before, after] = pageText(language, 'acceptTerms', { terms: '{terms}' }).split('{terms}');
  return tag(
    'label',
    { slot: 'fields', class: 'passkey-terms' },
    '<input type="checkbox" name="terms" required>',
    tag('span', {}, `${before}${after === undefined ? ' ' : ''}${link}${after ?? ''}`),
  );
}
