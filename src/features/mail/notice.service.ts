import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { ContextIdFactory, ModuleRef } from '@nestjs/core';
import { EventBus, type NoticeContext } from '../../events/event-bus.js';
import type { PasskeyMailKind } from './mail-text.js';
import type { RelyingParty } from '../../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { UserService } from '../../users/user.service.js';
import { MailQueue } from './mail-queue.js';
import { addressAt } from './enrollment-link.js';
import { MailService } from './mail.service.js';

interface AccountEvent {
  rpId: string;
  userId: string;
  passkey?: { label: string; provider: string | null };
}

/** The injection token of a function that returns the path of the manage page, or nothing if it is off. */
export const MANAGE_PAGE_PATH = Symbol('nestjs-passkey path of the manage page');

/**
 * Mails a notice to a user when the ways into their account change, so that they learn of a change that was
 * not theirs. It is provided only with a `mailer`.
 */
@Injectable()
export class NoticeService implements OnModuleInit {
  constructor(
    private readonly events: EventBus,
    private readonly tasks: MailQueue,
    private readonly moduleRef: ModuleRef,
    @Inject(MANAGE_PAGE_PATH) private readonly managePagePath: () => string,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  onModuleInit(): void {
    const notify = (kind: PasskeyMailKind) => (event: AccountEvent, context: NoticeContext) => {
      if (context.isSilent) return;
      const time = new Date();
      this.tasks.start('notice', () => this.send(kind, event, time, context.relyingParty));
    };
    this.events.onWithContext('passkey.registered', notify('passkey_added'));
    this.events.onWithContext('passkey.enabled', notify('passkey_enabled'));
    this.events.onWithContext('passkey.removed', notify('passkey_removed'));
    this.events.onWithContext('passkey.recovery_codes_created', notify('recovery_codes_created'));
    this.events.onWithContext('passkey.recovered', notify('account_recovered'));
    this.events.onWithContext('passkey.locked_down', notify('account_locked_down'));
    this.events.onWithContext('passkey.clone_suspected', (event, context) => {
      if (event.action === 'disable') notify('passkey_cloned')(event, context);
    });
  }

  private async send(
    kind: PasskeyMailKind,
    { rpId, userId, passkey }: AccountEvent,
    time: Date,
    siteOfRequest: RelyingParty | undefined,
  ): Promise<void> {
    // These two are not injected, because the app's user provider or mailer may be request-scoped. This class
    // would then be so too, and Nest would never call its `onModuleInit`.
    const contextId = ContextIdFactory.create();
    const users = await this.moduleRef.resolve(UserService, contextId);
    const mail = await this.moduleRef.resolve(MailService, contextId);

    const account = await users.find(userId);
    if (!account || !(await this.settings.isActive(account.user))) return;
    // A `relyingParty` function needs a request, which a call of the app's own does not have.
    const { relyingParty } = this.settings;
    const fixedSite =
      typeof relyingParty !== 'function' && relyingParty.id === rpId ? relyingParty : undefined;
    await mail.send({
      kind,
      site: { id: rpId, name: fixedSite?.name ?? rpId },
      to: account,
      notice: { time, passkey },
      pageUrl: this.manageUrlAt(siteOfRequest ?? fixedSite),
    });
  }

  /** A parameter such as `:tenant` would have to come from the request, which may be an intruder's. */
  private manageUrlAt(site: RelyingParty | undefined): string | undefined {
    const path = this.managePagePath();
    if (!site || !path || path.includes(':')) return undefined;
    return addressAt(site, `${path}#lock-down`)?.href;
  }
}
