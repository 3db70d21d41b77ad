import { en, type ServerText } from './languages/en.js';
import {
  invalid,
  optional,
  record,
  text,
  withDefault,
  withoutUnset,
  type Reader,
} from './readers.js';

export type PasskeyMailKind = keyof ServerText['mails'];

/**
 * Your own wording, for any part of any kind of mail. It is plain text, and may use the placeholders that
 * docs/guides/send-mail.md lists for its kind.
 *
 * @example
 * ```ts
 * const mailText: PasskeyMailText = { sign_up: { subject: 'Welcome to {site}' } };
 * ```
 */
export type PasskeyMailText = { [Kind in PasskeyMailKind]?: Partial<ServerText['mails'][Kind]> };

export interface MailWording {
  subject: string;
  body: string;
  action?: string;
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
  if (kind !== 'sign_up') allowed.push('{name}');
  const readerOf =
    (part: string): Reader<string> =>
    (value, name) => {
      const wording = text(value, name).replace(/\r\n?/g, '\n');
      const usable = allowed.filter(
        (placeholder) =>
          part === 'body' || (placeholder !== '{link}' && !PAGE_URL.test(placeholder)),
      );
      const unknown = placeholdersIn(wording).find((placeholder) => !usable.includes(placeholder));
      if (unknown) invalid(name, `cannot use ${unknown}; it has ${usable.join(', ')}`);
      if (usable.includes('{link}') && !wording.includes('{link}'))
        invalid(name, 'must contain {link}');
      return wording;
    };
  const readParts = record(
    Object.fromEntries(Object.keys(defaults).map((part) => [part, optional(readerOf(part))])),
  );
  return (value, name) => Object.freeze(withoutUnset(readParts(value, name)));
}

/** The result has only the parts that the app has replaced. */
export const mailText = record(
  Object.fromEntries(
    Object.entries(en.mails).map(([kind, defaults]) => [
      kind,
      withDefault(wordingReader(kind, defaults), {}),
    ]),
  ) as Record<PasskeyMailKind, Reader<Partial<MailWording>>>,
);
