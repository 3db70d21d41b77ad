import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import type { LinkContext } from './enrollment-link.js';
import { MailQueue, type MailLane } from './mail-queue.js';
import { ModuleRoutePaths } from '../../guard/module-route-paths.js';
import { invalid } from '../../options/readers.js';
import type { RelyingParty } from '../../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import {
  mailsLinks,
  STATIC_OPTIONS,
  type StaticModuleOptions,
} from '../../options/static-module-options.js';
import type { PasskeyRequest } from '../../request/http-exchange.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';

/** What `/signup` and `/recover` have in common: anyone may call them, and they cause a mail. */
@Injectable()
export class MailRequestHandler implements OnApplicationBootstrap {
  constructor(
    private readonly paths: ModuleRoutePaths,
    private readonly storage: PasskeyStorage,
    private readonly tasks: MailQueue,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /**
   * A parameter such as `:tenant` would have to come from the request. A stranger could then use up a user's
   * limit with links that lead nowhere.
   */
  onApplicationBootstrap(): void {
    if (mailsLinks(this.staticOptions) && !this.settings.enrollUrl && this.enrollUrl.includes(':'))
      invalid(
        'enrollUrl',
        `is required, because the page's path has a parameter: ${this.enrollUrl}`,
      );
  }

  /**
   * Returns the body of the answer, and calls `mailLink` later. Even the look-up of the email comes after the
   * answer, so neither the answer nor its timing can depend on whether the email has an account.
   */
  async answerThenMail(
    request: PasskeyRequest,
    relyingParty: RelyingParty,
    lane: MailLane,
    mailLink: (context: LinkContext) => Promise<void>,
  ): Promise<object> {
    const acceptLanguage = request.headers['accept-language'];
    // The address is read now, because the connection may have closed by the time the task runs.
    const context = {
      relyingParty,
      ip: request.ip,
      acceptLanguage,
      enrollUrl: this.enrollUrl,
      loginPath: this.loginPath,
    };
    // This query has nothing to do with the email. It makes a database outage a 500, and not a promise of a
    // mail that will never come.
    await this.storage.nonces.isSpent('');
    this.tasks.start(lane, () => mailLink(context));
    return {};
  }

  private get loginPath(): string {
    const { login, pages } = this.staticOptions;
    const path = login ? this.paths.pathOf('ui/login') : pages?.ownLogin;
    return path && !path.includes('/:') ? path : '/';
  }

  private get enrollUrl(): string {
    return this.settings.enrollUrl ?? this.paths.pathOf('ui/enroll');
  }
}
