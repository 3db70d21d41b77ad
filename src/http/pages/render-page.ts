import { createHash } from 'node:crypto';
import type { Pages } from '../../options/page-options.js';
import type { PasskeyResponse } from '../../request/http-exchange.js';
import { textResponse } from './text-response.js';

const TITLES = {
  loginTitle: 'Sign in',
  verifyTitle: 'Confirm it is you',
  manageTitle: 'Your passkeys',
};

const CSS = `
:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif }
body { margin: 0; padding: 8vh 1rem; background: light-dark(#f4f5f8, #14161c) }
main { max-width: 26rem; margin: auto; padding: clamp(1rem, 5vw, 2rem); border-radius: 14px;
  background: light-dark(#fff, #1e212a); box-shadow: 0 1px 4px #0002; overflow-wrap: anywhere }
h1 { margin: 0 0 1.25rem; font-size: 1.5rem }
main > p { margin: 0; color: light-dark(#585d6b, #b0b5c3) }
`;

export interface Page {
  title: keyof typeof TITLES;
  site: string;
  script: string;
  element: 'passkey-login' | 'passkey-manager';
  attributes: Record<string, string | undefined>;
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/**
 * Renders a page that holds one of our custom elements. Its content security policy allows scripts only from
 * the app's own origin, and forbids other sites to show it in a frame.
 */
export function renderPage(
  response: PasskeyResponse,
  page: Page,
  { lang, text, css }: Pages,
): string {
  const title = escape(text[page.title] ?? TITLES[page.title]);
  const attributes = Object.entries<string | undefined>({
    ...page.attributes,
    text: JSON.stringify(text),
  })
    .flatMap(([name, value]) => (value === undefined ? [] : `${name}="${escape(value)}"`))
    .join(' ');
  const style = CSS + css;
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    "connect-src 'self'",
    "img-src 'self'",
    `style-src 'sha256-${createHash('sha256').update(style).digest('base64')}'`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ];
  response.header('Content-Security-Policy', policy.join('; '));
  return textResponse(
    response,
    'text/html',
    `<!doctype html>
<html lang="${escape(lang)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · ${escape(page.site)}</title>
<style>${style}</style>
<script type="module" src="${escape(page.script)}"></script>
<main>
<p>${escape(page.site)}</p>
<h1>${title}</h1>
<${page.element} ${attributes}></${page.element}>
</main>
</html>`,
  );
}
