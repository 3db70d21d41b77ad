import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { setupError } from '../../core/errors/setup-error.js';
import { ModuleRoutePaths } from '../../nest/routing/module-route-paths.js';
import type { RouteRequest } from '../../nest/routing/route.decorator.js';
import { invalid } from '../../core/options/readers.js';
import type { RelyingParty } from '../../core/options/relying-party-options.js';
import { SETTINGS } from '../../core/options/settings.js';
import { STATIC_OPTIONS } from '../../core/options/static-module-options.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import { MailQueue } from './mail-queue.js';
import type { MailSettings, MailStatic } from './mail.options.js';
import { addressAt, type MailService, type OutgoingMail } from './mail.service.js';

/** What the work for a mail gets, in place of the request that it answers. */
export interface MailReply {
  rpId: string;
  ip?: string;
  /** The page on which a user signs in, or else the site's first page. */
  loginUrl?: string;
  /** The link to the page on which the holder of this token adds a passkey. */
  linkWith(token: string): string;
  send(mail: Omit<OutgoingMail, 'site' | 'acceptLanguage'>): Promise<void>;
}

/** Serves the routes that anyone may call, and that mail a link. Each feature that has such a route lists this provider. */
@Injectable()
export class MailRequestHandler implements OnApplicationBootstrap {
  constructor(
    private readonly paths: ModuleRoutePaths,
    private readonly storage: PasskeyStorage,
    private readonly tasks: MailQueue,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: MailStatic,
    @Inject(SETTINGS) private readonly settings: MailSettings,
  ) {}

  /**
   * A parameter such as `:tenant` would have to come from the request. A stranger could then use up a user's
   * limit with links that lead nowhere.
   */
  onApplicationBootstrap(): void {
    if (!this.settings.enrollUrl && this.enrollUrl.includes(':'))
      invalid(
        'enrollUrl',
        `is required, because the page's path has a parameter: ${this.enrollUrl}`,
      );
  }

  /**
   * Returns the body of the answer, and calls `mailLink` later. Even the look-up of the email comes after the
   * answer, so neither the answer nor its timing can depend on whether the email has an account.
   *
   * @param mails - It is not injected, because with a request-scoped mailer Nest would skip this class's start-up check.
   */
  async answerThenMail(
    { request, relyingParty }: RouteRequest,
    lane: string,
    mails: MailService,
    mailLink: (reply: MailReply) => Promise<void>,
  ): Promise<object> {
    const acceptLanguage = request.headers['accept-language'];
    const reply: MailReply = {
      rpId: relyingParty.id,
      // The address is read now, because the connection may have closed by the time the task runs.
      ip: request.ip,
      loginUrl: addressAt(relyingParty, this.loginPath)?.href,
      linkWith: (token) => this.linkWith(token, relyingParty),
      send: (mail) => mails.send({ ...mail, site: relyingParty, acceptLanguage }),
    };
    // This query has nothing to do with the email. It makes a database outage a 500, and not a promise of a
    // mail that will never come.
    await this.storage.nonces.isSpent('');
    this.tasks.start(lane, () => mailLink(reply));
    return {};
  }

  /**
   * The link's origin comes from the app's options, never from the request, whose headers a stranger can choose. The token
   * is in the fragment, which a browser sends to no server.
   */
  private linkWith(token: string, relyingParty: RelyingParty): string {
    const page = addressAt(relyingParty, this.enrollUrl);
    if (!page)
      throw setupError('the relying party has no website, so enrollUrl must be a full address.');
    return `${page.href}#token=${token}`;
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
