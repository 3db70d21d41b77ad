import { Inject, Injectable } from '@nestjs/common';
import { OwnPasskeysService } from '../../core/account/own-passkeys.service.js';
import { ceremonyEventFields } from '../../core/ceremonies/ceremony-context.js';
import { PasskeyError, validationFailed } from '../../core/errors/passkey.error.js';
import { setupError } from '../../core/errors/setup-error.js';
import { passkeyEventFields } from '../../core/events/passkey.events.js';
import { invalid } from '../../core/options/readers.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import { STATIC_OPTIONS } from '../../core/options/static-module-options.js';
import {
  EnrollmentTokenService,
  type EnrollmentKind,
  type OwnerFields,
} from '../../core/passkeys/enrollment-token.service.js';
import type { LockedAccount } from '../../core/passkeys/ways-in/locked-account.js';
import { accountExists, canonicalEmail, type Account } from '../../core/users/account.js';
import { UserService } from '../../core/users/user.service.js';
import type { AuthenticatedRequest } from '../../nest/guard/request-authenticator.js';
import type { Passkey } from '../../storage/passkey.js';
import { notesOf } from '../../storage/passkey-notes.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import { LinkPages } from '../mail/link-pages.js';
import { MailQueue } from '../mail/mail-queue.js';
import { MailService } from '../mail/mail.service.js';
import {
  CHANGE_EMAIL_CLASS,
  type ChangeEmailStatic,
  type PasskeyChangeEmail,
} from './change-email.options.js';
import { CHANGE_EMAIL_MAILS } from './mails.js';
import { DELAY_MS, startRecoveryDelay } from './recovery-delay.js';

/** The token also names the passkey that asked for the change, and works only while that keeps its stamp. */
type EmailChange = OwnerFields & { newEmail: string; passkeyId: number; stamp: string };

const EMAIL_CHANGE: EnrollmentKind<EmailChange> = {
  name: 'email change',
  links: { kind: 'enrollment', whenEnded: 'has been cancelled' },
};

/** Changes a user's email in two steps. They ask with a passkey, and confirm with a link that went to the new address. */
@Injectable()
export class ChangeEmailService {
  constructor(
    private readonly ownPasskeys: OwnPasskeysService,
    private readonly tokens: EnrollmentTokenService,
    private readonly users: UserService,
    private readonly storage: PasskeyStorage,
    private readonly linkPages: LinkPages,
    private readonly tasks: MailQueue,
    private readonly mails: MailService,
    @Inject(CHANGE_EMAIL_CLASS) private readonly appClass: PasskeyChangeEmail | undefined,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: ChangeEmailStatic,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    if (appClass && typeof appClass.change !== 'function')
      invalid('changeEmail', 'needs a change method');
  }

  /** `newEmail` must be in canonical form. */
  async request(user: AuthenticatedRequest, passkey: Passkey, newEmail: string): Promise<void> {
    const { account, relyingParty } = user;
    this.assertOldEnough(passkey);
    const { id: passkeyId, stamp } = passkey;
    const owner = await this.tokens.ownerFields(account, 'enrollment');
    const content = { ...owner, newEmail, passkeyId, stamp };
    const token = this.tokens.issue(EMAIL_CHANGE, content, relyingParty.id);
    const link = this.linkPages.linkTo('confirmEmailUrl', token, relyingParty);
    await this.ownPasskeys.changeAccount(user, (locked) =>
      locked.emitAfterCommit(
        'passkey.email_change_requested',
        { ...eventFieldsOf(user), ...passkeyEventFields(passkey) },
        { relyingParty, recipient: account },
      ),
    );
    // The look-up comes after the answer, so neither the answer nor its timing tells whether the email has an account.
    this.tasks.start('email change', () => this.mailNewAddress(user, newEmail, link));
  }

  async confirm(user: AuthenticatedRequest, token: string): Promise<void> {
    const { account, relyingParty } = user;
    const change = await this.tokens
      .open(EMAIL_CHANGE, token, relyingParty.id)
      .catch(refuseAsLinkInvalid);
    if (!change) throw linkInvalid();
    if (change.userId !== account.id)
      throw linkInvalid('This link is for another user than the one who is signed in.');
    const { newEmail, passkeyId, stamp } = change;
    await this.users.assertEmailIsFree(newEmail);
    await this.ownPasskeys.changeAccount(user, async (locked) => {
      if (!locked.passkeys.some((passkey) => passkey.id === passkeyId && passkey.stamp === stamp))
        throw linkInvalid();
      await this.tokens.spend(change, locked.storage).catch(refuseAsLinkInvalid);
      await locked.apply('emailChanged');
      await startRecoveryDelay(locked.storage.nonces, { id: account.id, email: newEmail });
      await locked.emitAfterCommit(
        'passkey.email_changed',
        { ...eventFieldsOf(user), userId: account.id },
        { relyingParty, recipient: change.account },
      );
      // This comes last, because a store outside this database cannot roll it back.
      await this.storeEmail(account, newEmail, locked);
    });
    // Only now does a user provider show it if the app's class has stored another form of the address.
    const stored = this.storage.users ? undefined : await this.users.find(account.id);
    if (stored && canonicalEmail(stored.email) !== newEmail)
      await startRecoveryDelay(this.storage.nonces, stored);
  }

  /**
   * With the app's own login, a stolen password is enough to add a first passkey, and that is enough to make recovery
   * codes. Such a passkey must not take away the owner's last way back at once. A passkey of unknown origin waits too.
   */
  private assertOldEnough(passkey: Passkey): void {
    const { recovery, authGuards } = this.staticOptions;
    const { mailedTo, addedWith } = notesOf(passkey);
    if (!recovery.email || authGuards.length === 0 || mailedTo || addedWith) return;
    const oldEnoughAt = new Date(passkey.createdAt.getTime() + DELAY_MS);
    if (Date.now() < oldEnoughAt.getTime())
      throw new PasskeyError(
        'passkey_too_new',
        `This passkey cannot change the email until ${oldEnoughAt.toISOString()}; use an older one.`,
      );
  }

  private async mailNewAddress(
    { account, relyingParty: site, exchange }: AuthenticatedRequest,
    email: string,
    link: string,
  ): Promise<void> {
    const owners = await this.users.findByEmail(email);
    if (owners.length === 0)
      await this.mails.send({
        template: CHANGE_EMAIL_MAILS.email_change,
        site,
        // The mail leaves the name out. The user typed it, and so could send their own words to any address.
        to: { id: account.id, email, user: account.user },
        link,
        acceptLanguage: exchange.request.headers['accept-language'],
      });
    for (const to of owners)
      if (await this.settings.isActive(to.user))
        await this.mails.send({ template: CHANGE_EMAIL_MAILS.email_in_use, site, to });
  }

  private async storeEmail(account: Account, email: string, locked: LockedAccount): Promise<void> {
    const { storage, manager } = locked;
    try {
      await (this.appClass
        ? this.appClass.change(account.user, email, manager)
        : storage.users?.setEmail(account.id, email));
    } catch (error) {
      const refusal = storage.refusalOfNewUser?.(error);
      if (refusal) throw refusal === 'duplicate' ? accountExists() : cannotBeStored();
      // A store outside this database has errors of its own, so only a look-up tells that it was a duplicate.
      const owners = storage.users ? [] : await this.users.findByEmail(email);
      throw owners.some(({ id }) => id !== account.id) ? accountExists() : error;
    }
    // Recovery mails will go to the stored address, so it must be the one that the link went to. A user provider
    // cannot see the change before the commit.
    if (!storage.users) return;
    const stored = await this.users.using(storage).get(account.id);
    if (canonicalEmail(stored.email) === email) return;
    throw this.appClass
      ? setupError('the changeEmail class must store exactly the email that it is given.')
      : cannotBeStored();
  }
}

function eventFieldsOf({ relyingParty, exchange: { request } }: AuthenticatedRequest) {
  return ceremonyEventFields({ relyingParty, request });
}

/** This is no 401, which a client would take as the end of the user's session. */
function linkInvalid(
  message = 'This link has expired or has been used, or the account has changed since; ask for a new one.',
): PasskeyError {
  return new PasskeyError('email_link_invalid', message);
}

function refuseAsLinkInvalid(error: unknown): never {
  throw error instanceof PasskeyError ? linkInvalid() : error;
}

function cannotBeStored(): PasskeyError {
  return validationFailed({
    email: ['email is too long, or has a character that this site cannot store'],
  });
}
