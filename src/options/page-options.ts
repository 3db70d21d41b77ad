import { isRecord } from '../request/json-values.js';
import { invalid, record, text, withDefault, type Reader } from './readers.js';

/**
 * The settings of the ready-made pages, on which users sign in and manage their passkeys.
 *
 * @example
 * ```ts
 * const pages = { afterLogin: '/home', css: ':root { --passkey-accent: teal }' };
 * ```
 */
export interface PagesOptions {
  /**
   * The path that the browser goes to after a login, if there is no page to return to.
   * @default '/'
   */
  afterLogin?: string;
  /**
   * The language tag of the pages, such as `pt-BR`. It also sets the format of dates, but translates no text.
   * @default 'en'
   */
  lang?: string;
  /**
   * Replaces text on the pages. The keys are the titles `loginTitle`, `verifyTitle` and `manageTitle`, and
   * any key of the type `PasskeyText` in `nestjs-passkey/browser`.
   * @default {}
   */
  text?: Record<string, string>;
  /**
   * CSS that the module adds to the pages' style sheet, such as `:root { --passkey-accent: teal }`.
   * @default ''
   */
  css?: string;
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

const path: Reader<string> = (value, name) =>
  toSameSitePath(text(value, name)) ?? invalid(name, 'must be a path of this site, such as /home');

const language: Reader<string> = (value, name) => {
  try {
    return new Intl.Locale(text(value, name).replaceAll('_', '-')).toString();
  } catch {
    return invalid(name, 'must be a language tag, such as en or pt-BR');
  }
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

export const pages = record({
  afterLogin: withDefault(path, '/'),
  lang: withDefault(language, 'en'),
  text: withDefault(textByKey, {}),
  css: withDefault(css, ''),
});

export type Pages = ReturnType<typeof pages>;
