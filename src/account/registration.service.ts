import { Inject, Injectable } from '@nestjs/common';
import type { RegistrationContext } from '../ceremonies/ceremony-context.js';
import { RegistrationFinisher } from '../ceremonies/registration-finisher.js';
import {
  RegistrationOptionsIssuer,
  type RegistrationOptionsContext,
} from '../ceremonies/registration-options-issuer.js';
import { validationFailed } from '../errors/passkey.error.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import { EnrollmentTokenService } from '../passkeys/enrollment-token.service.js';
import { COUNTED_PASSKEYS } from '../passkeys/passkey.repository.js';
import { LinkNumbers } from '../passkeys/ways-in/link-numbers.js';
import type { LockedAccount } from '../passkeys/ways-in/locked-account.js';
import type { SignedInUser } from '../sessions/authentication-result.js';
import { PasskeyStorage } from '../storage/passkey-storage.js';
import { UserService } from '../users/user.service.js';
import type { CreationOptions } from '../webauthn/options.types.js';
import { RecoveryTokenService } from './recovery/recovery-token.service.js';
import { RecoveryService } from './recovery/recovery.service.js';
import type { Registered, Registrant } from './registrant.js';
import { SignUpTokenService } from './sign-up/sign-up-token.service.js';
import { SignUpService } from './sign-up/sign-up.service.js';
import { accountHasChanged, assertStillSignedIn } from './still-signed-in.js';

/** Serves the two `register` routes, by passing each kind of `Registrant` to the class that handles it. */
@Injectable()
export class RegistrationService {
  constructor(
    private readonly options: RegistrationOptionsIssuer,
    private readonly finisher: RegistrationFinisher,
    private readonly enrollmentTokens: EnrollmentTokenService,
    private readonly signUpTokens: SignUpTokenService,
    private readonly signUps: SignUpService,
    private readonly recoveryTokens: RecoveryTokenService,
    private readonly recoveries: RecoveryService,
    private readonly storage: PasskeyStorage,
    private readonly users: UserService,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Finds out what kind of token this is, and checks it without using it up. */
  async registrantForToken(token: string, rpId: string): Promise<Registrant> {
    const signUp = this.staticOptions.signUp && (await this.signUpTokens.open(token, rpId));
    if (signUp) return { kind: 'sign-up', signUp };
    const recovery = await this.recoveryTokens.open(token, rpId);
    if (recovery) return { kind: 'recovery', recovery };
    return { kind: 'enrollment', enrollment: await this.enrollmentTokens.open(token, rpId) };
  }

  issueOptions(
    registrant: Registrant,
    context: RegistrationOptionsContext,
  ): Promise<CreationOptions> {
    switch (registrant.kind) {
      case 'signed in':
        return this.options.issue(registrant.user.account, context);
      case 'enrollment':
        return this.options.issue(
          registrant.enrollment.account,
          context,
          COUNTED_PASSKEYS.enrollment,
        );
      case 'sign-up':
        return this.signUps.issueOptions(registrant.signUp, context);
      case 'recovery':
        return this.recoveries.issueOptions(registrant.recovery, context);
    }
  }

  /** `response` is what the client sent. */
  async finish(
    response: unknown,
    registrant: Registrant,
    context: RegistrationContext,
  ): Promise<Registered> {
    if (context.willLogIn) this.assertMayLogIn(registrant);
    switch (registrant.kind) {
      case 'signed in': {
        const { user } = registrant;
        const passkey = await this.finisher.finish(response, user.account, context, {
          beforeStoring: await this.secondCheckOf(user),
        });
        return { account: user.account, passkey };
      }
      case 'enrollment': {
        const { enrollment } = registrant;
        return {
          account: enrollment.account,
          passkey: await this.finisher.finishEnrollment(response, enrollment, context),
        };
      }
      case 'sign-up':
        return this.signUps.finish(response, registrant.signUp, context);
      case 'recovery':
        return this.recoveries.finish(response, registrant.recovery, context);
    }
  }

  /** Returns what checks again, under the account's lock, that the user may add a passkey. */
  private async secondCheckOf(
    user: SignedInUser,
  ): Promise<(account: LockedAccount) => Promise<void>> {
    if (user.tokensAndProofs.length > 0) return (account) => assertStillSignedIn(user, account);

    // The user has only the app's own login, which has no stamp. So the request counts as a link issued now, and
    // ends with the links. The user is read again after that, in case they were deleted and erased just before.
    const { id } = user.account;
    const number = await new LinkNumbers(this.storage.nonces, 'enrollment', id).current();
    await this.users.get(id);
    return async (account) => {
      await assertStillSignedIn(user, account);
      const { passkeys, storage } = account;
      // A password was enough because the user had no passkey. Since then, another request may have added one.
      const isNotFirst = !!this.settings.stepUpToManage && passkeys.length > 0;
      if (isNotFirst || (await new LinkNumbers(storage.nonces, 'enrollment', id).hasEnded(number)))
        throw accountHasChanged();
    };
  }

  /**
   * A registration does not show that the user had the passkey before. So only a token that was made for it
   * leads to a session. A password must not, or it would be enough for every guard.
   */
  private assertMayLogIn(registrant: Registrant): void {
    if (!this.staticOptions.login)
      throw validationFailed({ login: ['login is switched off in this app'] });
    const mayLogIn =
      registrant.kind === 'enrollment'
        ? registrant.enrollment.mayLogIn
        : registrant.kind !== 'signed in';
    if (!mayLogIn)
      throw validationFailed({
        login: [
          'login needs a sign-up token, a recovery token, or an enrollment token that allows it',
        ],
      });
  }
}
