import { escapeHtml, fillPlaceholders } from '../../core/request/safe-text.js';
import type { PageLanguage } from './page-language.js';
import { PAGE_TEXT, type PageTextKey } from './page-text.js';

/** `true` gives an attribute without a value. `false` and `undefined` leave the attribute out. */
export type Attributes = Record<string, string | boolean | undefined>;

/** Renders an HTML element. It escapes the attributes, but `markup` must already be safe. */
export function tag(name: string, attributes: Attributes, ...markup: (string | false)[]): string {
  const rendered = Object.entries(attributes).map(([attribute, value]) => {
    if (typeof value === 'string') return ` ${attribute}="${escapeHtml(value)}"`;
    return value ? ` ${attribute}` : '';
  });
  return `<${name}${rendered.join('')}>${markup.filter(Boolean).join('')}</${name}>`;
}

/** Returns the text for a key as HTML, with each placeholder such as `{email}` filled from `values`. */
export function pageText(
  { code, ownText }: PageLanguage,
  key: PageTextKey,
  values: Record<string, string> = {},
): string {
  return escapeHtml(fillPlaceholders(ownText[key] ?? PAGE_TEXT[code][key], values));
}
