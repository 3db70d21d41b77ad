import { createHash, randomBytes } from 'node:crypto';
import { setupError } from '../../core/errors/setup-error.js';
import { ELEMENT_STYLES_HASH } from './generated/element-styles-hash.js';
import { textResponse, type PasskeyResponse } from '../../core/request/http-exchange.js';
import { escapeHtml } from '../../core/request/safe-text.js';
import { pageText, tag } from './html.js';
import { setLanguageHeaders, type PageLanguage } from './page-language.js';
import { CONTENT_CSS, SHELL_CSS } from './page-styles.js';
import type { PageTextKey } from './page-text.js';
import type { Pages, PasskeyPage } from './pages.options.js';

export interface Page {
  name: PasskeyPage['name'];
  title: PageTextKey;
  siteName: string;
  language: PageLanguage;
  /** The address of the browser client, with the page's language. */
  script: string;
  /** The markup of the page's heading and elements. */
  content: string;
}

/** Puts a page in the app's shell or in ours, and sets the headers that protect it. */
export async function renderPage(
  response: PasskeyResponse,
  page: Page,
  pages: Pages,
): Promise<string> {
  const style = (pages.shell ? '' : SHELL_CSS) + CONTENT_CSS + pages.css;
  const styleNonce = randomBytes(18).toString('base64url');
  const parts: PasskeyPage = {
    name: page.name,
    title: pageText(page.language, page.title),
    siteName: escapeHtml(page.siteName),
    lang: escapeHtml(page.language.tag),
    dir: page.language.dir,
    head: [
      '<meta name="viewport" content="width=device-width, initial-scale=1">',
      tag('style', {}, style),
      tag('script', { type: 'module', src: page.script }),
    ].join('\n'),
    content:
      page.content +
      tag('noscript', {}, pageText(page.language, 'needsScript')) +
      tag('div', { class: 'passkey-not-loaded' }, pageText(page.language, 'notLoaded')),
    styleNonce,
  };
  const html = pages.shell
    ? checkShell(await pages.shell(parts), parts)
    : defaultShell(parts, pages.logo);

  response.header('Content-Security-Policy', policyFor(style, pages.shell && styleNonce));
  // Other sites must not learn a page's address. With `no-referrer`, which Helmet sets, a browser may send
  // `Origin: null` even to our own routes, and the origin check of cookie mode would refuse that.
  response.header('Referrer-Policy', 'same-origin');
  setLanguageHeaders(response, page.language, pages);
  return textResponse(response, 'text/html', html);
}

/**
 * The policy allows scripts and images only from the app's own origin, and forbids other sites to show the
 * page in a frame. It allows the page's and the elements' style sheets by their hashes, and those of an app's
 * shell by their nonce.
 */
function policyFor(style: string, styleNonce: string | undefined): string {
  const hash = createHash('sha256').update(style).digest('base64');
  return [
    "default-src 'none'",
    "script-src 'self'",
    "connect-src 'self'",
    "img-src 'self'",
    `style-src 'sha256-${hash}' 'sha256-${ELEMENT_STYLES_HASH}'${styleNonce ? ` 'nonce-${styleNonce}'` : ''}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
}

function checkShell(html: unknown, { head, content }: PasskeyPage): string {
  if (typeof html === 'string' && html.includes(head) && html.includes(content)) return html;
  throw setupError('pages.shell must return HTML that holds page.head and page.content unchanged.');
}

function defaultShell(page: PasskeyPage, logo: string | undefined): string {
  const logoPath = logo && escapeHtml(logo);
  // The logo has no `alt` text, because the site's name stands beside it.
  return `<!doctype html>
<html lang="${page.lang}" dir="${page.dir}">
<title>${page.title} · ${page.siteName}</title>
${logoPath ? `<link rel="icon" href="${logoPath}">` : ''}
${page.head}
<main class="${page.name}">
<p>${logoPath ? `<img src="${logoPath}" alt="">` : ''}<bdi>${page.siteName}</bdi></p>
${page.content}
</main>
</html>`;
}
