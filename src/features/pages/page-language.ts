import { chooseLanguage, ownTextFor, type Language } from '../../core/options/language.js';
import type { Pages } from './pages.options.js';
import {
  addToListHeader,
  type PasskeyRequest,
  type PasskeyResponse,
} from '../../core/request/http-exchange.js';

/** The language of one response, with the app's own text for that language. */
export interface PageLanguage extends Language {
  ownText: Record<string, string>;
}

export function pageLanguage({ headers }: PasskeyRequest, pages: Pages): PageLanguage {
  const language = chooseLanguage(pages.lang, headers['accept-language'], pages.textByLanguage);
  const layers = ownTextFor(language, pages.text, pages.textByLanguage);
  return {
    ...language,
    ownText: Object.fromEntries(layers.flatMap((text) => Object.entries(text))),
  };
}

export function setLanguageHeaders(
  response: PasskeyResponse,
  { tag }: Language,
  pages: Pages,
): void {
  response.header('Content-Language', tag);
  if (pages.lang === 'auto') addToListHeader(response, 'Vary', 'Accept-Language');
}
