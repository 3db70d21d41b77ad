import { Inject, Injectable, type OnApplicationBootstrap, type Provider } from '@nestjs/common';
import { setupError } from '../../core/errors/setup-error.js';
import { invalid } from '../../core/options/readers.js';
import type { RelyingParty } from '../../core/options/relying-party-options.js';
import { SETTINGS } from '../../core/options/settings.js';
import { ModuleRoutePaths } from '../../nest/routing/module-route-paths.js';

/** For each option that names a page of the app's own, the ready-made page that serves without it. */
const READY_MADE_PAGES = { enrollUrl: 'ui/enroll', confirmEmailUrl: 'ui/confirm-email' };

type PageOption = keyof typeof READY_MADE_PAGES;

/** Knows the pages that take a token from a link. */
@Injectable()
export class LinkPages {
  constructor(
    private readonly paths: ModuleRoutePaths,
    @Inject(SETTINGS) private readonly settings: Partial<Record<PageOption, string>>,
  ) {}

  /**
   * The link's origin comes from the app's options, never from the request, whose headers a stranger can choose. The token
   * is in the fragment, which a browser sends to no server.
   */
  linkTo(option: PageOption, token: string, relyingParty: RelyingParty): string {
    const page = addressAt(relyingParty, this.pageOf(option));
    if (!page)
      throw setupError(`the relying party has no website, so ${option} must be a full address.`);
    return `${page.href}#token=${token}`;
  }

  /** Returns a path or a full address, and throws if there is no page that a link could lead to. */
  pageOf(option: PageOption): string {
    const ownPage = this.settings[option];
    if (ownPage) return ownPage;
    const path = this.paths.pathOf(READY_MADE_PAGES[option]);
    if (!path)
      invalid(
        option,
        'is required without pages, or if pages leaves that one out: it is the page that links lead to',
      );
    // A parameter such as `:tenant` would have to come from the request. A stranger could then use up a user's
    // limit with links that lead nowhere.
    if (path.includes(':'))
      invalid(option, `is required, because the page's path has a parameter: ${path}`);
    return path;
  }

  /** The paths of all such pages, ready-made or not. */
  allPaths(): string[] {
    return Object.entries(READY_MADE_PAGES)
      .flatMap(([option, readyMade]) => {
        const ownPage = this.settings[option as PageOption];
        return [
          ownPage && URL.parse(ownPage, 'https://site.invalid')?.pathname,
          this.paths.pathOf(readyMade),
        ];
      })
      .filter((path): path is string => !!path);
  }
}

/** A provider for a feature that mails links. It stops start-up if they would have no page to lead to. */
export function requireLinkPage(option: PageOption): Provider {
  return {
    provide: `check of ${option}`,
    inject: [LinkPages],
    useFactory: (pages: LinkPages): OnApplicationBootstrap => ({
      onApplicationBootstrap: () => void pages.pageOf(option),
    }),
  };
}

/** The full address of a page on the relying party's first website. It is null if there is no website. */
export function addressAt({ origins }: RelyingParty, page: string): URL | null {
  return URL.parse(
    page,
    origins.find((origin) => /^https?:/.test(origin)),
  );
}
