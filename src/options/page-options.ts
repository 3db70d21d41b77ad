import { isRecord } from '../request/json-values.js';
import { invalid, record, text, withDefault, type Reader } from './readers.js';

/** The ready-made pages. */
export interface PagesOptions {
  /**
   * Where the login page leads when no page asked for it.
   * @default '/'
   */
  afterLogin?: string;
  /** @default 'en' */
  lang?: string;
  /** Replaces wording: `loginTitle`, `verifyTitle`, `manageTitle`, and any key of the elements'. */
  text?: Record<string, string>;
  /** Added to the pages' style sheet, such as `:root { --passkey-accent: teal }`. */
  css?: string;
}

const ANY_SITE = 'https://site.invalid';

/** The value as a path of this site, or undefined if a browser might take it for another site. */
export function localPath(value: unknown): string | undefined {
  const url = typeof value === 'string' && value.startsWith('/') && URL.parse(value, ANY_SITE);
  // "/.//other.example" stays here, but its tidied form would not.
  return url && url.origin === ANY_SITE && !url.pathname.startsWith('//')
    ? url.pathname + url.search + url.hash
    : undefined;
}

const path: Reader<string> = (value, name) =>
  localPath(text(value, name)) ?? invalid(name, 'must be a path of this site, such as /home');

const language: Reader<string> = (value, name) => {
  try {
    return new Intl.Locale(text(value, name).replaceAll('_', '-')).toString();
  } catch {
    return invalid(name, 'must be a language tag, such as en or pt-BR');
  }
};

const wording: Reader<Record<string, string>> = (value, name) =>
  isRecord(value)
    ? Object.fromEntries(Object.keys(value).map((key) => [key, text(value[key], `${name}.${key}`)]))
    : invalid(name, 'must be an object');

/** Line ends as the HTML parser leaves them, or the sheet would not match its hash. */
const css: Reader<string> = (value, name) =>
  typeof value === 'string' && !/<\/style/i.test(value)
    ? value.replace(/\r\n?/g, '\n').replace(/^\uFEFF/, '')
    : invalid(name, 'must be CSS, without a style tag');

export const pages = record({
  afterLogin: withDefault(path, '/'),
  lang: withDefault(language, 'en'),
  text: withDefault(wording, {}),
  css: withDefault(css, ''),
});

export type Pages = ReturnType<typeof pages>;
