import { Inject, Injectable } from '@nestjs/common';
import { HOOKS, type PasskeyHooks } from '../../core/account/passkey-hooks.js';
import { OwnPasskeysService } from '../../core/account/own-passkeys.service.js';
import { ceremonyEventFields } from '../../core/ceremonies/ceremony-context.js';
import { passkeyEventFields } from '../../core/events/passkey.events.js';
import { WithRecentPasskey, type UserRequest } from '../../nest/routing/callers.js';
import { Route } from '../../nest/routing/route.decorator.js';
import type { Settings } from '../../core/options/settings.js';
import { CookieService } from '../../core/sessions/cookie.service.js';
import type { Passkey } from '../../storage/passkey.js';
import type { MailStatic } from '../mail/mail.options.js';
import type { SessionListStatic } from '../session-list/session-list.options.js';

export function hasLockDownRoute(
  { sessionRoutes, mailer }: MailStatic & SessionListStatic,
  { sessionFromLogin }: Settings,
): boolean {
  return sessionRoutes || !!mailer || !!sessionFromLogin;
}

/** The route with which a user puts everyone else out of their account. */
@Injectable()
export class LockDownController {
  constructor(
    private readonly ownPasskeys: OwnPasskeysService,
    private readonly cookies: CookieService,
    @Inject(HOOKS) private readonly hooks: PasskeyHooks,
  ) {}

  @Route('POST /lock-down', {
    summary:
      'Disable all other passkeys, and end all sessions, recovery codes and enrollment links',
    caller: WithRecentPasskey,
    onlyIf: hasLockDownRoute,
  })
  async lockDown({
    user,
    recentPasskey,
    exchange,
    request,
    relyingParty,
  }: UserRequest & { recentPasskey: Passkey }): Promise<void> {
    await this.ownPasskeys.change(user, recentPasskey, async (account, passkey) => {
      await account.apply('lockDownByUser', [passkey]);
      await this.hooks.duringLockDown?.({
        userId: account.userId,
        manager: account.manager,
        by: 'user',
      });
      await account.emitAfterCommit('passkey.locked_down', {
        ...ceremonyEventFields({ relyingParty, request }),
        ...passkeyEventFields(recentPasskey),
      });
    });
    this.cookies.clearAll(exchange, relyingParty);
  }
}
