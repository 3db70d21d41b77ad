import { Inject, Injectable } from '@nestjs/common';
import { ModuleRoutePaths } from '../../nest/routing/module-route-paths.js';
import type { RouteRequest } from '../../nest/routing/route.decorator.js';
import { STATIC_OPTIONS } from '../../core/options/static-module-options.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import { addressAt, LinkPages, requireLinkPage } from './link-pages.js';
import { MailQueue } from './mail-queue.js';
import type { MailStatic } from './mail.options.js';
import { MailService, type OutgoingMail } from './mail.service.js';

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

/** Serves the routes that anyone may call, and that mail a link. */
@Injectable()
export class MailRequestHandler {
  constructor(
    private readonly paths: ModuleRoutePaths,
    private readonly storage: PasskeyStorage,
    private readonly tasks: MailQueue,
    private readonly mails: MailService,
    private readonly linkPages: LinkPages,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: MailStatic,
  ) {}

  /**
   * Returns the body of the answer, and calls `mailLink` later. Even the look-up of the email comes after the
   * answer, so neither the answer nor its timing can depend on whether the email has an account.
   */
  async answerThenMail(
    { request, relyingParty }: RouteRequest,
    lane: string,
    mailLink: (reply: MailReply) => Promise<void>,
  ): Promise<object> {
    const acceptLanguage = request.headers['accept-language'];
    const reply: MailReply = {
      rpId: relyingParty.id,
      // The address is read now, because the connection may have closed by the time the task runs.
      ip: request.ip,
      loginUrl: addressAt(relyingParty, this.loginPath)?.href,
      linkWith: (token) => this.linkPages.linkTo('enrollUrl', token, relyingParty),
      send: (mail) => this.mails.send({ ...mail, site: relyingParty, acceptLanguage }),
    };
    // This query has nothing to do with the email. It makes a database outage a 500, and not a promise of a
    // mail that will never come.
    await this.storage.nonces.isSpent('');
    this.tasks.start(lane, () => mailLink(reply));
    return {};
  }

  private get loginPath(): string {
    const { login, pages } = this.staticOptions;
    const path = (login && this.paths.pathOf('ui/login')) || pages?.ownLogin;
    return path && !path.includes('/:') ? path : '/';
  }
}

/** Each feature that has such a route lists these providers. */
export const MAIL_REQUEST_PROVIDERS = [MailRequestHandler, requireLinkPage('enrollUrl')];
