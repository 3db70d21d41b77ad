import { Inject, Injectable } from '@nestjs/common';
import { ContextIdFactory, ModuleRef } from '@nestjs/core';
import { validationFailed } from '../../core/errors/passkey.error.js';
import { setupError } from '../../core/errors/setup-error.js';
import { STATIC_OPTIONS } from '../../core/options/static-module-options.js';
import { RelyingPartyService } from '../../core/relying-party/relying-party.service.js';
import type { Account } from '../../core/users/account.js';
import type { Invitation, Invitations } from '../../nest/services/passkey-account.service.js';
import { isInTransaction, type PasskeyStorage } from '../../storage/passkey-storage.js';
import { isEmailAddress } from '../mail/email-address.js';
import { LinkPages } from '../mail/link-pages.js';
import { MailQueue } from '../mail/mail-queue.js';
import type { MailStatic } from '../mail/mail.options.js';
import { MailService } from '../mail/mail.service.js';
import { INVITATION_MAILS } from './mails.js';

/** Turns an enrollment token into a link, and mails it. */
@Injectable()
export class InvitationService implements Invitations {
  constructor(
    private readonly linkPages: LinkPages,
    private readonly relyingParties: RelyingPartyService,
    private readonly moduleRef: ModuleRef,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: MailStatic,
  ) {}

  linkFor({ token, rpId }: Invitation): string {
    return this.linkPages.linkTo('enrollUrl', token, this.relyingParties.withoutRequest(rpId));
  }

  async mail(invitation: Invitation, to: Account, storage: PasskeyStorage): Promise<void> {
    if (!this.staticOptions.mailer)
      throw setupError('an invitation needs the option mailer. Without one, call enrollmentLink.');
    if (!isEmailAddress(to.email.trim()))
      throw validationFailed({ email: ["the user's email must be one email address"] });
    const mail = {
      template: INVITATION_MAILS.invitation,
      site: this.relyingParties.withoutRequest(invitation.rpId),
      to,
      link: this.linkFor(invitation),
      ttlMs: invitation.ttlMs,
    };
    // This is not injected, because the app's mailer may be request-scoped, or inject `PasskeyAccountService`.
    const mails = await this.moduleRef.resolve(MailService, ContextIdFactory.create());
    if (!(await isInTransaction(storage))) return mails.sendWithoutLimit(mail);
    // Until the commit, the user may not exist. The commit itself must not wait for a mailer.
    await storage.afterCommit(() => {
      this.moduleRef.get(MailQueue).start('invitation', () => mails.sendWithoutLimit(mail));
    });
  }
}
