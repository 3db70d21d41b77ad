import { Inject, Injectable } from '@nestjs/common';
import { HOOKS, type PasskeyHooks } from '../../core/account/passkey-hooks.js';
import type {
  Registered,
  Registrant,
  RegistrantFinder,
} from '../../core/account/registrant.service.js';
import {
  ceremonyEventFields,
  type CeremonyContext,
  type RegistrationContext,
} from '../../core/ceremonies/ceremony-context.js';
import { RegistrationFinisher } from '../../core/ceremonies/registration-finisher.js';
import { RegistrationOptionsIssuer } from '../../core/ceremonies/registration-options-issuer.js';
import { PasskeyError } from '../../core/errors/passkey.error.js';
import { EventBus } from '../../core/events/event-bus.js';
import { passkeyEventFields } from '../../core/events/passkey.events.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import { STATIC_OPTIONS } from '../../core/options/static-module-options.js';
import {
  EnrollmentTokenService,
  tokenRefused,
  type EnrollmentKind,
  type OpenedToken,
  type OwnerFields,
} from '../../core/passkeys/enrollment-token.service.js';
import { COUNTED_PASSKEYS, type NewPasskey } from '../../core/passkeys/passkey.repository.js';
import type { LockedAccount } from '../../core/passkeys/ways-in/locked-account.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import { assertActive, canonicalEmail } from '../../core/users/account.js';
import { UserService } from '../../core/users/user.service.js';
import type { ChangeEmailStatic } from '../change-email/change-email.options.js';
import { CHANGE_EMAIL_MAILS } from '../change-email/mails.js';
import { endOfRecoveryDelay } from '../change-email/recovery-delay.js';
import type { MailReply } from '../mail/mail-request-handler.js';
import { markAsMailed, wasAddedByMailTo } from '../mail/mailed-passkeys.js';
import { RECOVERY_MAILS } from './mails.js';
import { RecoveryCodeService } from './recovery-code.service.js';

/** `codeHash` is the hash of the recovery code for which the token was issued. A token that was mailed has none. */
type RecoveryContent = OwnerFields & { codeHash?: string };
type Recovery = OpenedToken<RecoveryContent>;

const RECOVERY: EnrollmentKind<RecoveryContent> = {
  name: 'recovery',
  links: {
    kind: 'recovery',
    whenEnded: 'has been used, or the account has been recovered or locked down since',
    useEndsAll: true,
  },
};

/**
 * Lets a user who has lost their passkeys add a new one. They first get a recovery token, by mail or for a
 * recovery code, and then register a passkey with it. Nothing changes until that passkey is stored.
 */
@Injectable()
export class RecoveryService implements RegistrantFinder {
  constructor(
    private readonly tokens: EnrollmentTokenService,
    private readonly storage: PasskeyStorage,
    private readonly codes: RecoveryCodeService,
    private readonly users: UserService,
    private readonly options: RegistrationOptionsIssuer,
    private readonly finisher: RegistrationFinisher,
    private readonly events: EventBus,
    @Inject(HOOKS) private readonly hooks: PasskeyHooks,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: ChangeEmailStatic,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /**
   * Mails a link to the stored address of each account that has this email. The typed address gets nothing,
   * because it may differ from the stored one and belong to someone else. `email` must be in canonical form.
   */
  async mailLink(email: string, reply: MailReply): Promise<void> {
    const { rpId, ip } = reply;
    for (const account of await this.users.findByEmail(email)) {
      if (!(await this.settings.isActive(account.user))) continue;
      this.events.emit('passkey.recovery_requested', { rpId, ip, userId: account.id });
      const content = await this.tokens.ownerFields(account, 'recovery');
      // This is read after the link's number. A change of email then either shows here, or ends the link.
      const time =
        this.staticOptions.changeEmail && (await endOfRecoveryDelay(this.storage.nonces, account));
      if (time) {
        const template = CHANGE_EMAIL_MAILS.recovery_delayed;
        await reply.send({ template, to: account, notice: { time } });
        continue;
      }
      const link = reply.linkWith(this.tokens.issue(RECOVERY, content, rpId));
      await reply.send({
        template: RECOVERY_MAILS.recovery,
        to: account,
        link,
        linkNumber: content.number,
      });
    }
  }

  /**
   * Returns a recovery token for a code, which stays valid for now. The look-up goes by the code alone, so
   * with a wrong code the work is the same for every email. `email` must be in canonical form.
   */
  async tokenForCode(email: string, code: string, context: CeremonyContext): Promise<string> {
    const record = await this.codes.find(code, context.relyingParty.id);
    const account = record && (await this.users.find(String(record.userId)));
    if (!account || canonicalEmail(account.email) !== email) {
      this.events.emit('passkey.recovery_code_refused', ceremonyEventFields(context));
      throw new PasskeyError(
        'recovery_code_invalid',
        'This is not a recovery code of this email, or it has been used.',
      );
    }
    await assertActive(account, this.settings);
    const content = {
      ...(await this.tokens.ownerFields(account, 'recovery')),
      codeHash: record.id,
    };
    return this.tokens.issue(RECOVERY, content, context.relyingParty.id);
  }

  async registrantFor(token: string, rpId: string): Promise<Registrant | undefined> {
    const recovery = await this.tokens.open(RECOVERY, token, rpId);
    if (!recovery) return undefined;
    const { account, codeHash } = recovery;
    if (!this.staticOptions.recovery[codeHash ? 'codes' : 'email'])
      throw tokenRefused('is not valid here');
    if (codeHash && !(await this.storage.recoveryCodes.find(codeHash))) throw codeIsGone();
    return {
      kind: codeHash ? 'recovery-by-code' : 'recovery-by-mail',
      mayLogIn: true,
      issueOptions: (context) => this.options.issue(account, context, COUNTED_PASSKEYS.recovery),
      finish: (response, context) => this.finish(response, recovery, context),
    };
  }

  private async finish(
    response: unknown,
    recovery: Recovery,
    context: RegistrationContext,
  ): Promise<Registered> {
    const { account, codeHash } = recovery;
    const passkey = await this.finisher.finish(response, account, context, {
      beforeStoring: (locked, added) => this.putOthersOut(recovery, locked, added),
      afterStoring: async (locked, added) => {
        const method = codeHash ? 'code' : 'email';
        await this.hooks.duringRecovery?.({ userId: account.id, manager: locked.manager, method });
        await locked.emitAfterCommit(
          'passkey.recovered',
          { ...ceremonyEventFields(context), ...passkeyEventFields(added), method },
          { relyingParty: context.relyingParty },
        );
      },
      way: 'recovery',
    });
    return { account, passkey };
  }

  private async putOthersOut(
    recovery: Recovery,
    locked: LockedAccount,
    added: NewPasskey,
  ): Promise<void> {
    await this.tokens.spend(recovery, locked.storage);
    if (recovery.codeHash) {
      if (!(await locked.storage.recoveryCodes.delete([recovery.codeHash]))) throw codeIsGone();
      return locked.apply('recoveryByCode');
    }

    markAsMailed(added, recovery.account);
    // The passkeys that the owner is known to have made for other sites are spared. Otherwise a recovery on each
    // site would undo the one on the site before.
    const spared = locked.passkeys.filter(
      (other) => other.rpId !== added.rpId && wasAddedByMailTo(recovery.account, other),
    );
    return locked.apply('recoveryByMail', spared);
  }
}

function codeIsGone(): Error {
  return tokenRefused('is for a recovery code that no longer works');
}
