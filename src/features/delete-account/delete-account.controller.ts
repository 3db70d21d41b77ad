import { Inject, Injectable } from '@nestjs/common';
import { OwnPasskeysService } from '../../core/account/own-passkeys.service.js';
import { ceremonyEventFields } from '../../core/ceremonies/ceremony-context.js';
import { PolicyRunner } from '../../core/ceremonies/policy-runner.js';
import { passkeyEventFields } from '../../core/events/passkey.events.js';
import { invalid } from '../../core/options/readers.js';
import { CookieService } from '../../core/sessions/cookie.service.js';
import { WithRecentPasskey, type UserRequest } from '../../nest/routing/callers.js';
import { Route } from '../../nest/routing/route.decorator.js';
import { PasskeyAccountService } from '../../nest/services/passkey-account.service.js';
import type { Passkey } from '../../storage/passkey.js';
import { DELETE_ACCOUNT_CLASS, type PasskeyDeleteAccount } from './delete-account.options.js';

/** The route with which a user deletes their own account. */
@Injectable()
export class DeleteAccountController {
  constructor(
    private readonly ownPasskeys: OwnPasskeysService,
    private readonly accounts: PasskeyAccountService,
    private readonly policies: PolicyRunner,
    private readonly cookies: CookieService,
    @Inject(DELETE_ACCOUNT_CLASS) private readonly appClass: PasskeyDeleteAccount | undefined,
  ) {
    if (appClass && typeof appClass.delete !== 'function')
      invalid('deleteAccount', 'needs a delete method');
  }

  @Route('DELETE /account', {
    summary: "Delete the user's account",
    caller: WithRecentPasskey,
    errors: ['policy_refused', 'passkeys_elsewhere'],
  })
  async deleteAccount({
    user,
    recentPasskey,
    exchange,
    request,
    relyingParty,
  }: UserRequest & { recentPasskey: Passkey }): Promise<void> {
    const { account } = user;
    await this.policies.beforeAccountDeletion({
      user: account.user,
      passkey: recentPasskey,
      request,
    });
    await this.ownPasskeys.changeAccount(user, async (locked) => {
      const { storage, manager } = locked;
      await this.accounts.using(manager).erase(account.id);
      await locked.emitAfterCommit(
        'passkey.account_deleted',
        { ...ceremonyEventFields({ relyingParty, request }), ...passkeyEventFields(recentPasskey) },
        { relyingParty, recipient: account },
      );
      // This comes last, because a store outside this database cannot roll it back.
      await (this.appClass
        ? this.appClass.delete(account.user, manager)
        : storage.users?.remove(account.id));
    });
    this.cookies.clearAll(exchange, relyingParty);
  }
}
