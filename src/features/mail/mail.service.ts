import { Inject, Injectable, Logger } from '@nestjs/common';
import { EventBus } from '../../events/event-bus.js';
import { BUILT_IN_TEXT } from '../../options/languages/built-in-text.js';
import { ownTextFor, type Language } from '../../options/language.js';
import type { MailWording, PasskeyMailKind } from './mail-text.js';
import { invalid } from '../../options/readers.js';
import type { RelyingParty } from '../../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { GENERIC_LABEL } from '../../passkeys/label-and-metadata.js';
import { withTimeout } from '../../waiting/timeout.js';
import { isEmailAddress } from './email-address.js';
import { MailLanguageService } from './mail-language.service.js';
import { MAILER, type PasskeyMailer } from './passkey-mailer.js';
import { RecipientLimit } from './recipient-limit.js';
import { formatDuration, formatTime, renderMail } from './render-mail.js';

export interface OutgoingMail {
  kind: PasskeyMailKind;
  site: Pick<RelyingParty, 'id' | 'name'>;
  to: { id?: string; email: string; name?: string; user?: object };
  link?: string;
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
    @Inject(MAILER) private readonly mailer: PasskeyMailer | undefined,
    private readonly languages: MailLanguageService,
    private readonly limit: RecipientLimit,
    private readonly events: EventBus,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    if (mailer && typeof mailer.send !== 'function') invalid('mailer', 'needs a send method');
  }

  /** Sends nothing if the recipient has had too many mails of this kind. */
  async send(mail: OutgoingMail): Promise<void> {
    const { kind, site, to, link } = mail;
    const email = to.email.trim();
    if (!isEmailAddress(email)) {
      new Logger('Passkey').warn(
        `No ${kind} mail was sent, because the user's email is not one address.`,
      );
      return;
    }
    const counted = { kind, rpId: site.id, email, userId: to.id, linkNumber: mail.linkNumber };
    await this.limit.sendIfAllowed(counted, async () => {
      const language = await this.languages.choose(to.user, mail.acceptLanguage);
      const content = this.write(mail, email, language);
      const written = {
        kind,
        to: email,
        language: language.tag,
        ...content,
        ...(link && { link }),
      };
      try {
        await withTimeout(this.settings.mailTimeoutMs, `the mailer's work on a ${kind} mail`, () =>
          this.mailer?.send(written),
        );
      } catch (error) {
        this.events.emit('passkey.mail_failed', { rpId: site.id, kind });
        throw error;
      }
    });
  }

  private write(
    { kind, site, to, link, notice, pageUrl }: OutgoingMail,
    email: string,
    language: Language,
  ) {
    const { mailText, mailTextByLanguage, enrollmentTtlMs } = this.settings;
    const { mails, defaultLabel, unknownProvider } = BUILT_IN_TEXT[language.code];
    const wording = ownTextFor(language, mailText, mailTextByLanguage).reduce<MailWording>(
      (earlier, own) => ({ ...earlier, ...own[kind] }),
      mails[kind],
    );
    const minutes = Math.max(1, Math.floor(enrollmentTtlMs / 60_000));
    // A language that is not built in has the English body, unless the app has replaced it.
    const languageOfBody = wording.body === mails[kind].body ? language.code : language.tag;
    const label = notice?.passkey?.label;
    const values = {
      site: site.name,
      email,
      name: to.name || email,
      link,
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
