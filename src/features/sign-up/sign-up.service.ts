import { Inject, Injectable, Logger } from '@nestjs/common';
import { HOOKS, type PasskeyHooks } from '../../core/account/passkey-hooks.js';
import type {
  Registered,
  Registrant,
  RegistrantFinder,
} from '../../core/account/registrant.service.js';
import {
  ceremonyEventFields,
  type RegistrationContext,
} from '../../core/ceremonies/ceremony-context.js';
import { CeremonyObserver } from '../../core/ceremonies/ceremony-observer.js';
import { RegistrationFinisher } from '../../core/ceremonies/registration-finisher.js';
import {
  RegistrationOptionsIssuer,
  type RegistrationOptionsContext,
} from '../../core/ceremonies/registration-options-issuer.js';
import { RegistrationVerifier } from '../../core/ceremonies/registration-verifier.js';
import { digest } from '../../core/crypto/digest.js';
import {
  PasskeyError,
  undefinedIfRefused,
  validationFailed,
} from '../../core/errors/passkey.error.js';
import { setupError } from '../../core/errors/setup-error.js';
import { EventBus } from '../../core/events/event-bus.js';
import { passkeyEventFields } from '../../core/events/passkey.events.js';
import { invalid } from '../../core/options/readers.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import {
  EnrollmentTokenService,
  type EnrollmentKind,
  type OpenedToken,
} from '../../core/passkeys/enrollment-token.service.js';
import { randomUserHandle } from '../../core/passkeys/user-handle.service.js';
import { AccountLock } from '../../core/passkeys/ways-in/account-lock.js';
import { isRecord } from '../../core/request/json-values.js';
import { withNotes } from '../../storage/passkey-notes.js';
import { PasskeyStorage, type StorageTransaction } from '../../storage/passkey-storage.js';
import { accountExists, canonicalEmail, type Account } from '../../core/users/account.js';
import { UserService } from '../../core/users/user.service.js';
import type { CreationOptions } from '../../core/webauthn/options.types.js';
import type { MailReply } from '../mail/mail-request-handler.js';
import { markAsMailed } from '../mail/mailed-passkeys.js';
import { SIGN_UP_MAILS } from './mails.js';
import { SignUpFieldChecker } from './sign-up-fields.js';
import { SIGN_UP_CLASS, type PasskeySignUp } from './sign-up.options.js';

/** What a person types to sign up. `email` must be in canonical form. */
export interface NewUser {
  email: string;
  name: string;
}

/** Everything about a user who does not exist yet. It is kept only in their token. */
export interface SignUpContent extends NewUser {
  userHandle: string;
  /** Whether the token was mailed. If so, whoever holds it can read the mail to `email`. */
  wasMailed: boolean;
  /** The token was given for the code in such a mail. A phishing page could have asked for that code. */
  isForCode?: true;
}
type SignUp = OpenedToken<SignUpContent>;

export const SIGN_UP: EnrollmentKind<SignUpContent> = { name: 'sign-up' };

/** A challenge of a sign-up is bound to this, as that of any other registration is to its user. */
const subjectOf = ({ userHandle }: SignUp) => digest('sign-up', userHandle);

/**
 * Signs new users up. A person first gets a sign-up token, by mail or directly, and then registers a passkey
 * with it. Only then is their user created.
 */
@Injectable()
export class SignUpService implements RegistrantFinder {
  constructor(
    private readonly tokens: EnrollmentTokenService,
    private readonly storage: PasskeyStorage,
    private readonly users: UserService,
    private readonly options: RegistrationOptionsIssuer,
    private readonly verifier: RegistrationVerifier,
    private readonly finisher: RegistrationFinisher,
    private readonly lock: AccountLock,
    private readonly events: EventBus,
    private readonly observer: CeremonyObserver,
    private readonly fieldChecker: SignUpFieldChecker,
    @Inject(HOOKS) private readonly hooks: PasskeyHooks,
    @Inject(SIGN_UP_CLASS) private readonly appClass: PasskeySignUp | undefined,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    if (appClass && typeof appClass.create !== 'function')
      invalid('signUp', 'needs a create method');
  }

  /**
   * For an app without a mailer. The refusal reveals that the email has an account.
   *
   * `earlierToken` is that of an attempt which has failed. The new token gets its user handle, so that the device
   * overwrites a passkey that it made then. A handle that followed from the email would be simpler. But after a
   * user had changed their email, a sign-up with the old one would overwrite their real passkey.
   */
  async issueToken(user: NewUser, rpId: string, earlierToken = ''): Promise<string> {
    await this.assertCanCreate(user.email);
    const earlier = await this.tokens.open(SIGN_UP, earlierToken, rpId).catch(undefinedIfRefused);
    const userHandle = earlier?.email === user.email ? earlier.userHandle : randomUserHandle();
    return this.tokens.issue(SIGN_UP, { ...user, wasMailed: false, userHandle }, rpId);
  }

  /** Makes the token for a mail. It is the same work whether or not the email has an account. */
  tokenToMail(user: NewUser, rpId: string) {
    const content = { ...user, wasMailed: true, userHandle: randomUserHandle() };
    return { content, ...this.tokens.issueShared(SIGN_UP, content, rpId) };
  }

  /** Mails a link to a new email. An email that has an account gets a mail that says so, without the token or the code. */
  async mailLink(email: string, reply: MailReply, token: string, code?: string): Promise<void> {
    const accounts = await this.users.findByEmail(email);
    if (accounts.length === 0) {
      // The mail leaves the name out. Anyone can type one, and so could send their own words to any address.
      const link = reply.linkWith(token);
      await reply.send({ template: SIGN_UP_MAILS.sign_up, to: { email }, link, code });
    }
    for (const account of accounts) {
      if (await this.settings.isActive(account.user))
        await reply.send({
          template: SIGN_UP_MAILS.account_exists,
          to: account,
          pageUrl: reply.loginUrl,
        });
    }
  }

  async registrantFor(token: string, rpId: string): Promise<Registrant | undefined> {
    const signUp = await this.tokens.open(SIGN_UP, token, rpId);
    return (
      signUp && {
        kind: 'sign-up',
        mayLogIn: true,
        issueOptions: (context) => this.issueOptions(signUp, context),
        finish: (response, context) => this.finish(response, signUp, context),
      }
    );
  }

  private async issueOptions(
    signUp: SignUp,
    context: RegistrationOptionsContext,
  ): Promise<CreationOptions> {
    const { email, name, userHandle } = signUp;
    await this.fieldChecker.checkIfGiven(context.request, email);
    await this.assertCanCreate(email);
    const names = { name: email, displayName: name || email };
    return this.options.issueFor(
      { subject: subjectOf(signUp), userHandle, names, excluded: [] },
      context,
    );
  }

  private async finish(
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
    // This comes first, so that a refusal leaves the challenge unused.
    const fields = await this.fieldChecker.check(context.request, signUp.email);
    const verified = await this.verifier.verify(response, subjectOf(signUp), context);
    await this.users.assertEmailIsFree(signUp.email);
    return this.lock.transaction(async (lockAccount, transaction) => {
      await this.tokens.spend(signUp, transaction.storage);
      const account = await this.createUser(signUp, fields, transaction);
      const approved = await this.finisher.approve(verified, account, context);
      if (signUp.wasMailed) markAsMailed(approved, account);
      if (signUp.isForCode)
        approved.capabilities = withNotes(approved.capabilities, { addedWith: 'sign-up code' });
      const locked = await lockAccount(account.id);
      // In a race, a `signUp` class that finds or creates may have returned a user who has just signed up.
      if (locked.passkeys.length > 0) throw accountExists();
      const passkey = await locked.add(approved, verified.publicKey);
      const emailVerified = signUp.wasMailed || !!signUp.isForCode;
      await this.hooks.duringSignUp?.({
        userId: account.id,
        manager: locked.manager,
        emailVerified,
      });
      const event = { ...ceremonyEventFields(context), ...passkeyEventFields(passkey) };
      await locked.emitAfterCommit('passkey.signed_up', { ...event, emailVerified });
      await locked.emitAfterCommit('passkey.registered', event, {
        relyingParty: context.relyingParty,
      });
      return { account, passkey };
    });
  }

  /** For the steps before the prompt, so that the device does not keep a passkey that will be refused. */
  private async assertCanCreate(email: string): Promise<void> {
    await this.users.assertEmailIsFree(email);
    // The app's class may restore a soft-deleted user, so only that class can say what it would refuse.
    if (await (this.appClass ?? this.storage.users)?.wouldRefuseEmail?.(email))
      throw refusedByIndex();
  }

  private async createUser(
    { email, name }: NewUser,
    fields: unknown,
    transaction: StorageTransaction,
  ): Promise<Account> {
    const user = await this.saveUser({ email, name }, fields, transaction);
    if (!isRecord(user)) throw setupError("the signUp class's create must return the new user.");

    // Recovery mails will go to the stored address, so it must be the one that the sign-up mail went to.
    const account = await this.users.using(transaction.storage).get(user);
    if (canonicalEmail(account.email) === email) return account;
    throw this.appClass
      ? setupError('the signUp class must store exactly the email that it is given.')
      : cannotBeStored();
  }

  private async saveUser(
    user: NewUser,
    fields: unknown,
    { storage, manager }: StorageTransaction,
  ): Promise<unknown> {
    const { appClass } = this;
    try {
      if (!appClass) return await storage.users?.create(user);
      // A class without `checkFields` may hand the whole object to its ORM, which would refuse a further key.
      const given = { ...user, ...(appClass.checkFields && { fields }) };
      return await Promise.resolve(appClass.create(given, manager));
    } catch (error) {
      const refusal = storage.refusalOfNewUser?.(error);
      if (refusal === 'value does not fit') throw cannotBeStored();
      // A store outside this database has errors of its own, so only a look-up tells that it was a duplicate.
      if (refusal || !storage.users) await this.users.assertEmailIsFree(user.email);
      if (refusal === 'duplicate') throw refusedByIndex();
      throw error;
    }
  }
}

function refusedByIndex(): PasskeyError {
  new Logger('Passkey').warn(
    'A unique index refused a sign-up, although no user has its email. The cause may be a soft-deleted user, an email that differs only in accents, or another unique column.',
  );
  return accountExists();
}

function cannotBeStored(): PasskeyError {
  return validationFailed({
    email: ['email or name is too long, or has a character that this site cannot store'],
  });
}
