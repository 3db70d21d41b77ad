import { Inject, Injectable } from '@nestjs/common';
import {
  ceremonyEventFields,
  type RegistrationContext,
} from '../../ceremonies/ceremony-context.js';
import { CeremonyObserver } from '../../ceremonies/ceremony-observer.js';
import { challengeSubjects } from '../../ceremonies/challenge.service.js';
import { RegistrationFinisher } from '../../ceremonies/registration-finisher.js';
import {
  RegistrationOptionsIssuer,
  type RegistrationOptionsContext,
} from '../../ceremonies/registration-options-issuer.js';
import { RegistrationVerifier } from '../../ceremonies/registration-verifier.js';
import { PasskeyError } from '../../errors/passkey.error.js';
import { EventBus } from '../../events/event-bus.js';
import { passkeyEventFields } from '../../events/passkey.events.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { AccountLock } from '../../passkeys/ways-in/account-lock.js';
import { UserService } from '../../users/user.service.js';
import type { CreationOptions } from '../../webauthn/options.types.js';
import { addressAt, enrollmentLink, type LinkContext } from '../mail/enrollment-link.js';
import { MailService } from '../mail/mail.service.js';
import { markAsMailed } from '../mailed-passkeys.js';
import { HOOKS, type PasskeyHooks } from '../passkey-hooks.js';
import type { Registered } from '../registrant.js';
import { SignUpTokenService, type SignUp } from './sign-up-token.service.js';
import { accountExists, UserCreator } from './user-creator.js';

/** What a person types to sign up. `email` must be in canonical form. */
interface SignUpFields {
  email: string;
  name: string;
}

/**
 * Signs new users up. A person first gets a sign-up token, by mail or directly, and then registers a passkey
 * with it. Only then is their user created.
 */
@Injectable()
export class SignUpService {
  constructor(
    private readonly tokens: SignUpTokenService,
    private readonly creator: UserCreator,
    private readonly users: UserService,
    private readonly mail: MailService,
    private readonly options: RegistrationOptionsIssuer,
    private readonly verifier: RegistrationVerifier,
    private readonly finisher: RegistrationFinisher,
    private readonly lock: AccountLock,
    private readonly events: EventBus,
    private readonly observer: CeremonyObserver,
    @Inject(HOOKS) private readonly hooks: PasskeyHooks,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /**
   * For an app without a mailer. The refusal reveals that the email has an account.
   *
   * `earlierToken` is that of an attempt which has failed. The new token gets its user handle, so that the device
   * overwrites a passkey that it made then. A handle that followed from the email would be simpler. But after a
   * user had changed their email, a sign-up with the old one would overwrite their real passkey.
   */
  async issueToken(fields: SignUpFields, rpId: string, earlierToken = ''): Promise<string> {
    await this.creator.assertCanCreate(fields.email);
    const earlier = await this.tokens.open(earlierToken, rpId).catch((error: unknown) => {
      if (!(error instanceof PasskeyError)) throw error;
    });
    const userHandle = earlier?.email === fields.email ? earlier.userHandle : undefined;
    return this.tokens.issue({ ...fields, wasMailed: false }, rpId, userHandle);
  }

  /** Mails a link to a new email. An email that has an account gets a mail that says so, without a token. */
  async mailLink(fields: SignUpFields, context: LinkContext): Promise<void> {
    const { relyingParty: site, acceptLanguage } = context;
    const accounts = await this.users.findByEmail(fields.email);
    if (accounts.length === 0) {
      const link = enrollmentLink(
        context,
        this.tokens.issue({ ...fields, wasMailed: true }, site.id),
      );
      // The mail leaves the name out. Anyone can type one, and so could send their own words to any address.
      await this.mail.send({
        kind: 'sign_up',
        site,
        to: { email: fields.email },
        link,
        acceptLanguage,
      });
    }
    const pageUrl = addressAt(site, context.loginPath)?.href;
    for (const account of accounts) {
      if (await this.settings.isActive(account.user))
        await this.mail.send({
          kind: 'account_exists',
          site,
          to: account,
          pageUrl,
          acceptLanguage,
        });
    }
  }

  async issueOptions(
    { email, name, userHandle }: SignUp,
    context: RegistrationOptionsContext,
  ): Promise<CreationOptions> {
    await this.creator.assertCanCreate(email);
    const names = { name: email, displayName: name || email };
    return this.options.issueFor(
      { subject: challengeSubjects.signUp(userHandle), userHandle, names, excluded: [] },
      context,
    );
  }

  /** `response` is what the client sent. */
  async finish(
    response: unknown,
    signUp: SignUp,
    context: RegistrationContext,
  ): Promise<Registered> {
    try {
      return await this.observer.observe('sign_up', response, context, () =>
        this.verifyAndCreate(response, signUp, context),
      );
    } catch (error) {
      if (error instanceof PasskeyError)
        this.events.emit('passkey.sign_up_failed', {
          ...ceremonyEventFields(context),
          code: error.code,
        });
      throw error;
    }
  }

  /** One transaction does all of it, so a refusal or a crash leaves no user without a passkey. */
  private async verifyAndCreate(
    response: unknown,
    signUp: SignUp,
    context: RegistrationContext,
  ): Promise<Registered> {
    const verified = await this.verifier.verify(
      response,
      challengeSubjects.signUp(signUp.userHandle),
      context,
    );
    await this.creator.assertEmailIsFree(signUp.email);
    return this.lock.transaction(async (lockAccount, transaction) => {
      await this.tokens.spend(signUp, transaction.storage);
      const account = await this.creator.create(signUp, transaction);
      const approved = await this.finisher.approve(verified, account, context);
      if (signUp.wasMailed) markAsMailed(approved, account);
      const locked = await lockAccount(account.id);
      // In a race, a `signUp` class that finds or creates may have returned a user who has just signed up.
      if (locked.passkeys.length > 0) throw accountExists();
      const passkey = await locked.add(approved, verified.publicKey);
      const emailVerified = signUp.wasMailed;
      await this.hooks.duringSignUp?.({
        userId: account.id,
        manager: locked.manager,
        emailVerified,
      });
      await locked.afterCommit(() => {
        const event = { ...ceremonyEventFields(context), ...passkeyEventFields(passkey) };
        this.events.emit('passkey.signed_up', { ...event, emailVerified });
        this.events.emit('passkey.registered', event, { relyingParty: context.relyingParty });
      });
      return { account, passkey };
    });
  }
}
