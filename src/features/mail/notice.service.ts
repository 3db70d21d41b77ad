import { Inject, Injectable, type OnModuleInit, type Provider } from '@nestjs/common';
import { ContextIdFactory, ModuleRef } from '@nestjs/core';
import { EventBus, type NoticeContext } from '../../core/events/event-bus.js';
import type { PasskeyEventMap } from '../../core/events/passkey.events.js';
import { ModuleRoutePaths } from '../../nest/routing/module-route-paths.js';
import { isOmitted } from '../../nest/routing/route-names.js';
import type { RelyingParty } from '../../core/options/relying-party-options.js';
import { SETTINGS } from '../../core/options/settings.js';
import {
  STATIC_OPTIONS,
  type StaticModuleOptions,
} from '../../core/options/static-module-options.js';
import { UserService } from '../../core/users/user.service.js';
import { addressAt } from './link-pages.js';
import { MailQueue } from './mail-queue.js';
import type { MailTemplate } from './mail-text.js';
import type { MailSettings } from './mail.options.js';
import { MailService } from './mail.service.js';
import { NOTICE_MAILS } from './mails.js';

interface AccountEvent {
  rpId: string;
  userId: string;
  passkey?: { label: string; provider: string | null };
}

type NoticeEvent = {
  [Name in keyof PasskeyEventMap]: PasskeyEventMap[Name] extends AccountEvent ? Name : never;
}[keyof PasskeyEventMap];

/** A provider with which another feature has a notice mailed at an event. It needs a `mailer`. */
export function noticeOn(event: NoticeEvent, template: MailTemplate): Provider {
  return {
    provide: `notice ${template.kind} on ${event}`,
    inject: [NoticeService],
    useFactory: (notices: NoticeService) => {
      notices.sendOn(event, template);
    },
  };
}

/**
 * Mails a notice to a user when the ways into their account change, so that they learn of a change that was
 * not theirs.
 */
@Injectable()
export class NoticeService implements OnModuleInit {
  constructor(
    private readonly events: EventBus,
    private readonly tasks: MailQueue,
    private readonly moduleRef: ModuleRef,
    private readonly paths: ModuleRoutePaths,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: MailSettings,
  ) {}

  onModuleInit(): void {
    this.sendOn('passkey.registered', NOTICE_MAILS.passkey_added);
    this.sendOn('passkey.enabled', NOTICE_MAILS.passkey_enabled);
    this.sendOn('passkey.removed', NOTICE_MAILS.passkey_removed);
    this.events.onWithContext('passkey.clone_suspected', (event, context) => {
      if (event.action === 'disable') this.notify(NOTICE_MAILS.passkey_cloned, event, context);
    });
  }

  sendOn(name: NoticeEvent, template: MailTemplate): void {
    this.events.onWithContext(name, (event, context) => {
      this.notify(template, event, context);
    });
  }

  private notify(template: MailTemplate, event: AccountEvent, context: NoticeContext): void {
    if (context.isSilent) return;
    const time = new Date();
    this.tasks.start('notice', () => this.send(template, event, time, context));
  }

  private async send(
    template: MailTemplate,
    { rpId, userId, passkey }: AccountEvent,
    time: Date,
    { relyingParty: siteOfRequest, recipient }: NoticeContext,
  ): Promise<void> {
    // These two are not injected, because the app's user provider or mailer may be request-scoped. This class
    // would then be so too, and Nest would never call its `onModuleInit`.
    const contextId = ContextIdFactory.create();
    const users = await this.moduleRef.resolve(UserService, contextId);
    const mail = await this.moduleRef.resolve(MailService, contextId);

    const account = recipient ?? (await users.find(userId));
    if (!account) return;
    // An event that names its recipient comes from a signed-in user, whose account may be gone by now.
    if (!recipient && !(await this.settings.isActive(account.user))) return;
    // A `relyingParty` function needs a request, which a call of the app's own does not have.
    const { relyingParty } = this.settings;
    const fixedSite =
      typeof relyingParty !== 'function' && relyingParty.id === rpId ? relyingParty : undefined;
    await mail.send({
      template,
      site: { id: rpId, name: fixedSite?.name ?? rpId },
      to: account,
      notice: { time, passkey },
      pageUrl: this.manageUrlAt(siteOfRequest ?? fixedSite),
    });
  }

  /** A parameter such as `:tenant` would have to come from the request, which may be an intruder's. */
  private manageUrlAt(site: RelyingParty | undefined): string | undefined {
    // The link is for the page's lock-down step, which the page has only with that route.
    if (isOmitted('POST /lock-down', this.staticOptions.omitRoutes)) return undefined;
    const path = this.paths.pathOf('ui/manage');
    if (!site || !path || path.includes(':')) return undefined;
    return addressAt(site, `${path}#lock-down`)?.href;
  }
}
