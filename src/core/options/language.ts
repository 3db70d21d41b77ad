import Negotiator from 'negotiator';
import { isRecord } from '../request/json-values.js';
import { invalid, type Reader } from './readers.js';

/** The languages that pages and mails have built-in text in. English comes first, because it is the default. */
export const LANGUAGE_CODES = [
  'en',
  'es',
  'pt',
  'fr',
  'de',
  'it',
  'nl',
  'ja',
  'ko',
  'zh',
  'ru',
  'ar',
] as const;
export type LanguageCode = (typeof LANGUAGE_CODES)[number];

const isBuiltIn = (code: string): code is LanguageCode =>
  LANGUAGE_CODES.some((builtIn) => builtIn === code);

const RIGHT_TO_LEFT_SCRIPTS = ['Adlm', 'Arab', 'Hebr', 'Nkoo', 'Rohg', 'Syrc', 'Thaa'];

/** A browser lists a few languages. The limit keeps a huge header from costing much time. */
const MAX_HEADER_LENGTH = 256;

/** The language of one page or mail. */
export interface Language {
  /** The language tag, such as `de-AT`. */
  tag: string;
  dir: 'ltr' | 'rtl';
  /** The built-in text to use. It is English for a language that only the app has text for. */
  code: LanguageCode;
  /** The tags whose text applies, such as `de` and `de-AT`. A later one wins over an earlier one. */
  textTags: string[];
}

/** The app's own text, by language tag. It may add languages to the built-in ones. */
type OwnText = Readonly<Record<string, unknown>>;

/** Reads a language tag in any letter case, with `-` or `_`. Returns undefined if the value is not one. */
function parseLocale(value: unknown): Intl.Locale | undefined {
  if (typeof value !== 'string') return undefined;
  try {
    return new Intl.Locale(value.trim().replaceAll('_', '-'));
  } catch {
    return undefined;
  }
}

/** Returns the language for a user's wish, or undefined if neither the module nor the app has text in it. */
export function findLanguage(wish: unknown, ownText: OwnText = {}): Language | undefined {
  const locale = parseLocale(wish);
  if (!locale) return undefined;
  const { language, region, baseName } = locale;
  const { script } = locale.maximize();
  const candidates = [[], [script], [region], [script, region]].map((parts) =>
    [language, ...parts].filter(Boolean).join('-'),
  );
  const textTags = [...new Set([...candidates, baseName])].filter(
    (tag) => isBuiltIn(tag) || Object.hasOwn(ownText, tag),
  );
  const closest = textTags.at(-1);
  if (!closest) return undefined;
  const scriptOfText = new Intl.Locale(closest).maximize().script ?? '';
  return {
    // A browser picks its fonts by the tag, so Simplified Chinese must not be marked as `zh-TW`.
    tag: script === scriptOfText ? baseName : closest,
    dir: RIGHT_TO_LEFT_SCRIPTS.includes(scriptOfText) ? 'rtl' : 'ltr',
    code: isBuiltIn(language) ? language : 'en',
    textTags,
  };
}

/**
 * Returns the language for an option such as `pages.lang`, which is a tag or `auto`. A fixed tag is kept even
 * if there is no text for it, because the app may have replaced the English text. Text in another script does
 * not count here, since it would stand beside the app's own: Simplified beside Traditional Chinese.
 */
export function chooseLanguage(
  option: string,
  acceptLanguage: string | undefined,
  ownText: OwnText,
): Language {
  if (option === 'auto')
    return findAccepted(acceptLanguage, ownText) ?? chooseLanguage('en', undefined, ownText);
  const found = findLanguage(option, ownText);
  const hasSameScript = found?.tag === parseLocale(option)?.baseName;
  return { dir: 'ltr', code: 'en', textTags: [], ...(hasSameScript && found), tag: option };
}

/** Returns the app's own text for a language, in the order in which it replaces the built-in text. */
export function ownTextFor<Text>(
  { textTags }: Language,
  forAll: Text,
  byLanguage: Readonly<Record<string, Text>>,
): Text[] {
  return [forAll, ...textTags.flatMap((tag) => byLanguage[tag] ?? [])];
}

function findAccepted(header = '', ownText: OwnText): Language | undefined {
  // An entry that the limit cuts through is left out, because it may have lost its `q=0`.
  const wholeEntries = `${header},`.slice(0, MAX_HEADER_LENGTH).split(',').slice(0, -1);
  const negotiator = new Negotiator({ headers: { 'accept-language': wholeEntries.join(',') } });
  for (const range of new Set(negotiator.languages())) {
    // `*` stands for any language that the header does not name, so it must not give one that has `q=0`.
    const wish = range === '*' ? negotiator.language([...LANGUAGE_CODES]) : range;
    const language = findLanguage(wish, ownText);
    if (language) return language;
  }
  return undefined;
}

/** Reads a language tag, or `auto` for the language that each request asks for. */
export const languageOrAuto: Reader<string> = (value, name) =>
  typeof value === 'string' && value.trim().toLowerCase() === 'auto'
    ? 'auto'
    : (parseLocale(value)?.toString() ??
      invalid(name, 'must be a language tag, such as en or pt-BR, or auto'));

/** Reads an object that has one value for each language tag. */
export function byLanguage<T>(reader: Reader<T>): Reader<Readonly<Record<string, T>>> {
  return (value, name) => {
    if (!isRecord(value)) invalid(name, 'must be an object');
    const values: Record<string, T> = {};
    for (const [key, entry] of Object.entries(value)) {
      const tag =
        parseLocale(key)?.baseName ??
        invalid(name, `must have language tags as its keys, such as de or pt-BR, and not ${key}`);
      if (Object.hasOwn(values, tag)) invalid(name, `has the language ${tag} twice`);
      values[tag] = reader(entry, `${name}.${key}`);
    }
    return Object.freeze(values);
  };
}
