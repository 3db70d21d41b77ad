import type { LanguageCode } from '../../core/options/language.js';
import {
  invalid,
  optional,
  record,
  text,
  withDefault,
  type Reader,
} from '../../core/options/readers.js';
import { withoutUnset } from '../../core/request/json-values.js';

/**
 * A blank line starts a new paragraph. The paragraph `{link}` becomes a button with the text of `action`. A paragraph with
 * `{manageUrl}` or `{loginUrl}` is left out if there is no such page.
 */
export interface MailWording {
  subject: string;
  body: string;
  action?: string;
  /**
   * In a mail that has a code, these paragraphs follow the link. They are a part of their own, so that an app's
   * `body` need not know of the code.
   */
  codeText?: string;
}

/** One kind of mail, in each built-in language. */
export interface MailTemplate<Wording = MailWording> {
  kind: string;
  wording: Record<LanguageCode, Wording>;
}

/**
 * Makes a template of each entry, whose key is its kind. A translation that lacks a part of the English does
 * not compile.
 */
export function defineMails<Mails extends Record<string, MailWording>>(mails: {
  [Kind in keyof Mails]: { en: Mails[Kind] } & Record<LanguageCode, NoInfer<Mails[Kind]>>;
}): { [Kind in keyof Mails]: MailTemplate<Mails[Kind]> } {
  const templates = Object.entries<object>(mails).map(
    ([kind, wording]) => [kind, { kind, wording }] as const,
  );
  return Object.fromEntries(templates) as { [Kind in keyof Mails]: MailTemplate<Mails[Kind]> };
}

export const PLACEHOLDER = /\{(\w+)\}/g;

/** The placeholder for the address of a page. No kind of mail has both. */
export const PAGE_URL = /\{(?:manageUrl|loginUrl)\}/;

function placeholdersIn(wording: string): string[] {
  return wording.match(PLACEHOLDER) ?? [];
}

/**
 * The app's wording may use the placeholders of the English body, and a few more. No default wording has `{name}`
 * or `{label}`, because a stranger can type those, and so send their own words to any address.
 */
function wordingReader(kind: string, defaults: MailWording): Reader<Partial<MailWording>> {
  const allowed = [...new Set(['{site}', '{email}', ...placeholdersIn(defaults.body)])];
  if (allowed.includes('{duration}')) allowed.push('{minutes}');
  if (allowed.includes('{provider}')) allowed.push('{label}');
  if (kind !== 'sign_up' && kind !== 'email_change') allowed.push('{name}');
  const readerOf =
    (part: string): Reader<string> =>
    (value, name) => {
      const wording = text(value, name).replace(/\r\n?/g, '\n');
      const usable = allowed.filter(
        (placeholder) =>
          part === 'body' || (placeholder !== '{link}' && !PAGE_URL.test(placeholder)),
      );
      if (part === 'codeText') usable.push('{code}');
      const unknown = placeholdersIn(wording).find((placeholder) => !usable.includes(placeholder));
      if (unknown) invalid(name, `cannot use ${unknown}; it has ${usable.join(', ')}`);
      for (const needed of ['{link}', '{code}'])
        if (usable.includes(needed) && !wording.includes(needed))
          invalid(name, `must contain ${needed}`);
      return wording;
    };
  const readParts = record(
    Object.fromEntries(Object.keys(defaults).map((part) => [part, optional(readerOf(part))])),
  );
  return (value, name) => Object.freeze(withoutUnset(readParts(value, name)));
}

/** Reads the option `mailText`. The result has only the parts that the app has replaced. */
export function mailTextReader(templates: MailTemplate[]) {
  const readers = templates.map(
    ({ kind, wording }) => [kind, withDefault(wordingReader(kind, wording.en), {})] as const,
  );
  return record(Object.fromEntries(readers));
}
