import { setupError } from '../../errors/setup-error.js';
import type { RelyingParty } from '../../options/relying-party-options.js';

/** Where a sign-up or a recovery was asked for. */
export interface LinkContext {
  relyingParty: RelyingParty;
  ip?: string;
  /** The request's header `Accept-Language`. */
  acceptLanguage?: string;
  /** The page that the link leads to: a path or a full address. */
  enrollUrl: string;
  /** The page on which a user signs in, or else the site's first page. */
  loginPath: string;
}

/**
 * The link for a mail. Its origin comes from the app's options, never from the request, whose headers a
 * stranger can choose. The token is in the fragment, which a browser sends to no server.
 */
export function enrollmentLink({ relyingParty, enrollUrl }: LinkContext, token: string): string {
  const page = addressAt(relyingParty, enrollUrl);
  if (!page)
    throw setupError('the relying party has no website, so enrollUrl must be a full address.');
  return `${page.href}#token=${token}`;
}

/** The full address of a page on the relying party's first website. It is null if there is no website. */
export function addressAt({ origins }: RelyingParty, page: string): URL | null {
  return URL.parse(
    page,
    origins.find((origin) => /^https?:/.test(origin)),
  );
}
