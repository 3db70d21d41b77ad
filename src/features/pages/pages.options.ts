import { byLanguage, languageOrAuto } from '../../core/options/language.js';
import {
  callable,
  flag,
  invalid,
  optional,
  record,
  switchable,
  text,
  withDefault,
  type Reader,
  type ReadersOf,
  type Resolved,
} from '../../core/options/readers.js';
import type { Settings } from '../../core/options/settings.js';
import {
  assertHasRoutes,
  type StaticModuleOptions,
} from '../../core/options/static-module-options.js';
import { isRecord } from '../../core/request/json-values.js';

export interface PagesStructureOptions {
  /**
   * Serves ready-made pages for signing in, for managing passkeys, and for sign-up and recovery. The guard then
   * redirects browsers to the login page. It needs the `cookie` option, unless you set `enrollOnly`.
   * @default false
   */
  pages?: boolean | PagesOptions;
}

/**
 * The settings of the ready-made pages, on which users sign up, sign in and manage their passkeys.
 *
 * @example
 * ```ts
 * const pages = { afterLogin: '/home', logo: '/logo.svg', css: ':root { --passkey-accent: teal }' };
 * ```
 */
export interface PagesOptions {
  /**
   * Serves only the page that enrollment, sign-up and recovery links lead to, for an app that has pages of its own. That
   * page needs no cookie mode. Without that mode it signs nobody in, and links to `ownLogin` or `afterLogin`.
   * @default false
   */
  enrollOnly?: boolean;
  /**
   * The path that the browser goes to after a login, if there is no page to return to.
   * @default '/'
   */
  afterLogin?: string;
  /**
   * The path that the browser goes to after the user signs out. If your app has a login of its own, give a
   * path that ends that login too.
   * @default the login page, or '/' with `login: false`
   */
  afterLogout?: string;
  /**
   * The path of your app's own login page, such as one with a password. The login page links to it, and passes
   * `?return_to=` on.
   */
  ownLogin?: string;
  /**
   * The path or https address of your terms. The pages then show a checkbox with that link at a sign-up, and every sign-up must
   * send `fields: { terms: true }` with its passkey.
   */
  termsUrl?: string;
  /**
   * The name that the pages show for your app.
   * @default the name of the relying party
   */
  name?: string;
  /** The path of an image on your own site, such as `/logo.svg`. The pages show it beside the name. */
  logo?: string;
  /**
   * After a login with a passkey from another device, the login page offers to add one to this device.
   * @default true
   */
  offerPasskey?: boolean;
  /**
   * The language of the pages: a tag such as `de` or `pt-BR`, or `auto` to follow each browser's
   * `Accept-Language`. docs/guides/translate.md lists the built-in languages. Any other tag gives English text.
   * @default 'en'
   */
  lang?: string;
  /**
   * Replaces text on the pages, in every language. The keys are those that docs/reference/elements.md lists, such as
   * `loginTitle`, and any key of the type `PasskeyText` in `nestjs-passkey/browser`.
   * @default {}
   */
  text?: Record<string, string>;
  /**
   * Replaces text in one language, and wins over `text`. A tag that is not built in adds that language.
   * @default {}
   * @example
   * ```ts
   * textByLanguage: { en: { loginTitle: 'Welcome back' }, de: { loginTitle: 'Willkommen zurück' } },
   * ```
   */
  textByLanguage?: Record<string, Record<string, string>>;
  /**
   * CSS that the module adds to the pages' style sheet, such as `:root { --passkey-accent: teal }`.
   * @default ''
   */
  css?: string;
  /**
   * Returns the whole HTML document of a page, in place of the module's. It must hold `page.head` and
   * `page.content` unchanged.
   *
   * @example
   * ```ts
   * shell: (page) => `<!doctype html>
   *   <html lang="${page.lang}" dir="${page.dir}">
   *   <title>${page.title}</title>
   *   ${page.head}
   *   <link rel="stylesheet" href="/site.css" nonce="${page.styleNonce}">
   *   <main>${page.content}</main>`
   * ```
   */
  shell?: (page: PasskeyPage) => string | Promise<string>;
}

/** What the function `pages.shell` gets. Every field is already escaped, and safe to put in HTML as it is. */
export interface PasskeyPage {
  /** Which page this is: the last part of its path. */
  name: 'signup' | 'login' | 'enroll' | 'recover' | 'manage' | 'confirm-email';
  /** The page's title, for `<title>`. `content` already has it as a heading. */
  title: string;
  /** The option `pages.name`, or the name of the relying party. */
  siteName: string;
  /** The tag of the page's language, for `<html lang>`. */
  lang: string;
  /** The direction in which that language is written, for `<html dir>`. */
  dir: 'ltr' | 'rtl';
  /** The tags that belong in `<head>`: the viewport, the styles of `content`, and the script. */
  head: string;
  /** The page's heading and elements. */
  content: string;
  /**
   * The Content-Security-Policy allows a `<style>` or a `<link rel="stylesheet">` of yours only if it has
   * this value as its `nonce`. The value is new for each response.
   */
  styleNonce: string;
}

/**
 * Stands for the app's own site while a path is parsed. If the result has another origin, the path left it.
 */
const PLACEHOLDER_ORIGIN = 'https://site.invalid';

/**
 * Returns the value as a normalized path on the app's own site, which is safe to redirect to. Returns
 * `undefined` if a browser might read the value as the address of another site.
 */
export function toSameSitePath(value: unknown): string | undefined {
  const url =
    typeof value === 'string' && value.startsWith('/') && URL.parse(value, PLACEHOLDER_ORIGIN);
  // Parsing turns "/.//other.example" into "//other.example", which a browser would read as another site.
  return url && url.origin === PLACEHOLDER_ORIGIN && !url.pathname.startsWith('//')
    ? url.pathname + url.search + url.hash
    : undefined;
}

/** Adds `return_to` to a path, which may have a query and a fragment already. */
export function withReturnTo(path: string, returnTo: string | undefined): string {
  if (!returnTo) return path;
  const url = new URL(path, PLACEHOLDER_ORIGIN);
  url.searchParams.set('return_to', returnTo);
  return url.pathname + url.search + url.hash;
}

const path: Reader<string> = (value, name) =>
  toSameSitePath(text(value, name)) ?? invalid(name, 'must be a path of this site, such as /home');

/** The pages' Content-Security-Policy allows images only from the app's own origin. */
const imagePath: Reader<string> = (value, name) =>
  toSameSitePath(text(value, name)) ??
  invalid(
    name,
    'must be a path of this site, such as /logo.svg, since the pages load no other image',
  );

const pathOrAddress: Reader<string> = (value, name) => {
  const url = URL.parse(text(value, name));
  if (url?.protocol === 'https:') return url.href;
  return (
    toSameSitePath(text(value, name)) ??
    invalid(name, 'must be a path such as /terms, or an https address')
  );
};

const textByKey: Reader<Record<string, string>> = (value, name) =>
  isRecord(value)
    ? Object.fromEntries(Object.keys(value).map((key) => [key, text(value[key], `${name}.${key}`)]))
    : invalid(name, 'must be an object');

/**
 * The pages' Content-Security-Policy allows the style sheet by its hash. A browser converts line ends to `\n`
 * before it computes that hash, so this reader must convert them too.
 */
const css: Reader<string> = (value, name) =>
  typeof value === 'string' && !/<\/style/i.test(value)
    ? value.replace(/\r\n?/g, '\n').replace(/^\uFEFF/, '')
    : invalid(name, 'must be CSS, without a style tag');

const pages = record({
  enrollOnly: withDefault(flag, false),
  afterLogin: withDefault(path, '/'),
  afterLogout: optional(path),
  ownLogin: optional(path),
  termsUrl: optional(pathOrAddress),
  name: optional(text),
  logo: optional(imagePath),
  offerPasskey: withDefault(flag, true),
  lang: withDefault(languageOrAuto, 'en'),
  text: withDefault(textByKey, {}),
  textByLanguage: withDefault(byLanguage(textByKey), {}),
  css: withDefault(css, ''),
  shell: optional(callable<NonNullable<PagesOptions['shell']>>()),
} satisfies ReadersOf<PagesOptions>);

export type Pages = ReturnType<typeof pages>;

export const PAGES_READERS = {
  pages: withDefault(switchable(pages), false),
} satisfies ReadersOf<PagesStructureOptions>;

export type PagesStatic = StaticModuleOptions & Resolved<typeof PAGES_READERS>;

export function checkPagesOptions(options: PagesStatic, { cookie }: Settings): void {
  if (!options.pages) return;
  assertHasRoutes('pages', options);
  if (!cookie && !options.pages.enrollOnly)
    invalid(
      'pages',
      'needs cookie: true, since a navigation carries no bearer. For only the page that links lead to, set pages: { enrollOnly: true }',
    );
}

export function hasAllPages(pages: Pages | undefined): boolean {
  return !!pages && !pages.enrollOnly;
}
