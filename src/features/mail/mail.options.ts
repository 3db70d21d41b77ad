import { Logger, type Type } from '@nestjs/common';
import { byLanguage, languageOrAuto } from '../../core/options/language.js';
import {
  callable,
  integer,
  invalid,
  optional,
  text,
  withDefault,
  type Reader,
  type ReadersOf,
  type Resolved,
} from '../../core/options/readers.js';
import { siteOrAppOrigin } from '../../core/options/relying-party-options.js';
import type { Settings } from '../../core/options/settings.js';
import { isRecord } from '../../core/request/json-values.js';
import type { PasskeyMailText } from '../list.js';
import { toSameSitePath, type PagesStatic } from '../pages/pages.options.js';
import { mailTextReader, type MailTemplate } from './mail-text.js';
import type { PasskeyMailer } from './passkey-mailer.js';

export interface MailStructureOptions {
  /**
   * Sends the links for sign-up and recovery, and notices of changes to an account.
   * @default no mail is sent
   */
  mailer?: Type<PasskeyMailer> | PasskeyMailer;
}

export interface MailOptions<User> {
  /**
   * The page of your own that sign-up, recovery and invitation links lead to. The module adds `#token=…` to it. A path is
   * taken to be on the first of the relying party's origins.
   * @default the ready-made page, which needs the `pages` option
   */
  enrollUrl?: string;
  /**
   * Replaces the wording of the mails, in every language.
   * @default {}
   */
  mailText?: PasskeyMailText;
  /**
   * Replaces the wording in one language, and wins over `mailText`. A tag that is not built in adds that
   * language.
   * @default {}
   * @example
   * ```ts
   * mailTextByLanguage: { de: { sign_up: { subject: 'Willkommen bei {site}' } } },
   * ```
   */
  mailTextByLanguage?: Record<string, PasskeyMailText>;
  /**
   * The language of a mail for which `userLanguage` gives none: a tag such as `de`, or `auto`. With `auto`,
   * the answer to a sign-up or a recovery follows the request's `Accept-Language`, and notices are in English.
   * @default `pages.lang`, or 'en' without pages
   */
  mailLanguage?: string;
  /**
   * Returns the tag of a user's language, which all mails to that user then have. If it returns nothing, or a
   * language for which there is no text, `mailLanguage` decides.
   * @example
   * ```ts
   * userLanguage: (user: User) => user.language,
   * ```
   */
  userLanguage?(user: User): string | null | undefined | Promise<string | null | undefined>;
  /**
   * How long the module waits for your mailer to send one mail. After that, the mail counts as failed.
   * @default 30_000 (30 seconds)
   */
  mailTimeoutMs?: number;
}

const mailer: Reader<Type<object> | object> = (value, name) =>
  isRecord(value)
    ? value
    : callable<Type<object>>('a class or an object that has a send method')(value, name);

/** Reads a path on the app's own site, or the full address of a page. */
export const linkPage: Reader<string> = (value, name) => {
  const address = text(value, name);
  if (address.includes('#')) invalid(name, 'must have no # part, because the token goes there');
  const path = toSameSitePath(address);
  if (path) return path;
  const url = URL.parse(address);
  if (!url || !/^https?:$/.test(url.protocol))
    invalid(name, 'must be a path such as /enroll, or an https address');
  return siteOrAppOrigin(url.origin, name) + url.pathname + url.search;
};

export const MAIL_STATIC_READERS = {
  mailer: optional(mailer),
} satisfies ReadersOf<MailStructureOptions>;

export function mailSettingReaders(templates: MailTemplate[]) {
  const mailText = mailTextReader(templates);
  return {
    enrollUrl: optional(linkPage),
    mailText: withDefault(mailText, {}),
    mailTextByLanguage: withDefault(byLanguage(mailText), {}),
    mailLanguage: optional(languageOrAuto),
    userLanguage: optional(callable<(user: object) => unknown>()),
    mailTimeoutMs: withDefault(integer(1, 3_600_000, 'milliseconds'), 30_000),
  } satisfies ReadersOf<MailOptions<object>>;
}

export type MailStatic = PagesStatic & Resolved<typeof MAIL_STATIC_READERS>;
export type MailSettings = Settings & Resolved<ReturnType<typeof mailSettingReaders>>;

/** A tag, or `auto`. */
export function mailLanguageOf({ pages }: MailStatic, { mailLanguage }: MailSettings): string {
  return mailLanguage ?? pages?.lang ?? 'en';
}

export function checkMailOptions(options: MailStatic, settings: MailSettings): void {
  // A notice never follows `Accept-Language`. `OutgoingMail` says why.
  if (options.mailer && mailLanguageOf(options, settings) === 'auto' && !settings.userLanguage)
    new Logger('Passkey').warn(
      'The language of mails is "auto", but notices, such as that of a new passkey, will be in English. Set userLanguage, so that each user gets them in their own language.',
    );
}
