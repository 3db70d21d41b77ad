import { Inject, Injectable, Logger } from '@nestjs/common';
import { EventBus } from '../../core/events/event-bus.js';
import {
  chooseLanguage,
  findLanguage,
  ownTextFor,
  type Language,
} from '../../core/options/language.js';
import { invalid } from '../../core/options/readers.js';
import type { RelyingParty } from '../../core/options/relying-party-options.js';
import { SETTINGS } from '../../core/options/settings.js';
import { STATIC_OPTIONS } from '../../core/options/static-module-options.js';
import { GENERIC_LABEL } from '../../core/passkeys/label-and-metadata.js';
import { withTimeout } from '../../core/waiting/timeout.js';
import { isEmailAddress } from './email-address.js';
import type { MailTemplate, MailWording } from './mail-text.js';
import { mailLanguageOf, type MailSettings, type MailStatic } from './mail.options.js';
import { MAILER, type PasskeyMailer } from './passkey-mailer.js';
import { PHRASES } from './phrases.js';
import { RecipientLimit } from './recipient-limit.js';
import { formatDuration, formatTime, renderMail } from './render-mail.js';

export interface OutgoingMail {
  template: MailTemplate;
  site: Pick<RelyingParty, 'id' | 'name'>;
  to: { id?: string; email: string; name?: string; user?: object };
  link?: string;
  /** How long the link works, if that is not `enrollmentTtlMs`. */
  ttlMs?: number;
  /** A code that does what the link does. The wording's `codeText` presents it. */
  code?: string;
  /** The values of placeholders that only this kind of mail has. */
  ownValues?: Record<string, string>;
  /** The number in a recovery link. It changes when the links sent so far stop working. */
  linkNumber?: number;
  /** What a notice says about the change. */
  notice?: { time: Date; passkey?: { label: string; provider: string | null } };
  /** The address of the page on which the user can answer the mail. Unlike `link`, it has no token. */
  pageUrl?: string;
  /**
   * The header `Accept-Language` of the request that this mail answers. A notice must never have it, because
   * an intruder would ask for a language that the account's owner cannot read.
   */
  acceptLanguage?: string;
}

/** Writes mails, and hands them to the app's mailer. Call it from `MailQueue`, so no request waits. */
@Injectable()
export class MailService {
  constructor(
    @Inject(MAILER) private readonly mailer: PasskeyMailer,
    private readonly limit: RecipientLimit,
    private readonly events: EventBus,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: MailStatic,
    @Inject(SETTINGS) private readonly settings: MailSettings,
  ) {
    if (typeof mailer.send !== 'function') invalid('mailer', 'needs a send method');
  }

  /** Sends nothing if the recipient has had too many mails of this kind. */
  async send(mail: OutgoingMail): Promise<void> {
    const { template, site, to, linkNumber } = mail;
    const { kind } = template;
    const email = to.email.trim();
    if (!isEmailAddress(email)) {
      new Logger('Passkey').warn(
        `No ${kind} mail was sent, because the user's email is not one address.`,
      );
      return;
    }
    const counted = { kind, rpId: site.id, email, userId: to.id, linkNumber };
    await this.limit.sendIfAllowed(counted, () => this.sendWithoutLimit(mail));
  }

  /** This is for a mail that only the app's own code can cause. The caller must have checked the address. */
  async sendWithoutLimit(mail: OutgoingMail): Promise<void> {
    const { template, site, to, link, code } = mail;
    const { kind } = template;
    const email = to.email.trim();
    const language = await this.languageFor(to.user, mail.acceptLanguage);
    const written = {
      kind,
      to: email,
      language: language.tag,
      ...this.write(mail, email, language),
      ...(link && { link }),
      ...(code && { code }),
    };
    try {
      await withTimeout(this.settings.mailTimeoutMs, `the mailer's work on a ${kind} mail`, () =>
        this.mailer.send(written),
      );
    } catch (error) {
      this.events.emit('passkey.mail_failed', { rpId: site.id, kind });
      throw withoutSecrets(error, code);
    }
  }

  /** `user` is the recipient, if they have an account. */
  private async languageFor(
    user: object | undefined,
    acceptLanguage: string | undefined,
  ): Promise<Language> {
    const { mailTextByLanguage } = this.settings;
    return (
      findLanguage(user && (await this.languageOf(user)), mailTextByLanguage) ??
      chooseLanguage(
        mailLanguageOf(this.staticOptions, this.settings),
        acceptLanguage,
        mailTextByLanguage,
      )
    );
  }

  /** A warning in another language is better than none, so a failure here must not stop the mail. */
  private async languageOf(user: object): Promise<unknown> {
    try {
      return await this.settings.userLanguage?.(user);
    } catch (error) {
      const cause = error instanceof Error ? error.stack : String(error);
      new Logger('Passkey').error(
        'userLanguage failed, so a mail has the default language.',
        cause,
      );
      return undefined;
    }
  }

  private write(
    { template, site, to, link, ttlMs, code, notice, pageUrl, ownValues }: OutgoingMail,
    email: string,
    language: Language,
  ) {
    const { mailText, mailTextByLanguage, enrollmentTtlMs } = this.settings;
    const { defaultLabel, unknownProvider } = PHRASES[language.code];
    const builtIn = template.wording[language.code];
    const wording = ownTextFor(language, mailText, mailTextByLanguage).reduce<MailWording>(
      (earlier, own) => ({ ...earlier, ...own[template.kind] }),
      builtIn,
    );
    const minutes = Math.max(1, Math.floor((ttlMs ?? enrollmentTtlMs) / 60_000));
    // A language that is not built in has the English body, unless the app has replaced it.
    const languageOfBody = wording.body === builtIn.body ? language.code : language.tag;
    const label = notice?.passkey?.label;
    const values = {
      ...ownValues,
      site: site.name,
      email,
      name: to.name || email,
      link,
      ...(code && { code }),
      label: label === GENERIC_LABEL ? defaultLabel : label,
      provider: notice?.passkey?.provider ?? unknownProvider,
      time: notice && formatTime(notice.time, languageOfBody),
      pageUrl,
      minutes: String(minutes),
      duration: formatDuration(minutes, languageOfBody),
    };
    return renderMail(wording, values, language);
  }
}

/** A mailer's error may quote the mail, with the token or the code that opens the account. */
function withoutSecrets(error: unknown, code: string | undefined): Error {
  const hide = (text: string) =>
    (code ? text.replaceAll(code, '…') : text).replace(/pke_[\w-]+/g, 'pke_…');
  const { message, stack = message } = error instanceof Error ? error : new Error(String(error));
  return Object.assign(new Error(hide(message)), { stack: hide(stack) });
}
