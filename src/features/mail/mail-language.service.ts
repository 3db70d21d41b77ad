import { Inject, Injectable, Logger } from '@nestjs/common';
import { chooseLanguage, findLanguage, type Language } from '../../options/language.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../../options/static-module-options.js';

/** Chooses the language of a mail. */
@Injectable()
export class MailLanguageService {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
  ) {
    // A notice never follows `Accept-Language`. `OutgoingMail` says why.
    if (staticOptions.mailer && this.option === 'auto' && !settings.userLanguage)
      new Logger('Passkey').warn(
        'The language of mails is "auto", but notices, such as that of a new passkey, will be in English. Set userLanguage, so that each user gets them in their own language.',
      );
  }

  /** `user` is the recipient, if they have an account. */
  async choose(user: object | undefined, acceptLanguage: string | undefined): Promise<Language> {
    const { mailTextByLanguage } = this.settings;
    return (
      findLanguage(user && (await this.languageOf(user)), mailTextByLanguage) ??
      chooseLanguage(this.option, acceptLanguage, mailTextByLanguage)
    );
  }

  private get option(): string {
    return this.settings.mailLanguage ?? this.staticOptions.pages?.lang ?? 'en';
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
}
