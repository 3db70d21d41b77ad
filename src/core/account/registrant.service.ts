import { Inject, Injectable } from '@nestjs/common';
import type { RegistrationContext } from '../ceremonies/ceremony-context.js';
import { RegistrationFinisher } from '../ceremonies/registration-finisher.js';
import {
  RegistrationOptionsIssuer,
  type RegistrationOptionsContext,
} from '../ceremonies/registration-options-issuer.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { EnrollmentTokenService } from '../passkeys/enrollment-token.service.js';
import { COUNTED_PASSKEYS } from '../passkeys/passkey.repository.js';
import { LinkNumbers } from '../passkeys/ways-in/link-numbers.js';
import type { LockedAccount } from '../passkeys/ways-in/locked-account.js';
import type { SignedInUser } from '../sessions/authentication-result.js';
import type { Passkey } from '../../storage/passkey.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import type { Account } from '../users/account.js';
import { UserService } from '../users/user.service.js';
import type { CreationOptions } from '../webauthn/options.types.js';
import { accountHasChanged, assertStillSignedIn } from './still-signed-in.js';

/** Someone who may add a passkey. It serves the two `register` routes for them. */
export interface Registrant {
  /** Why they may. For the holder of a token, this is the value of the header `X-Passkey-Token-Kind`. */
  kind: string;
  /**
   * A registration does not show that the user had the passkey before. So only a token that was made for it leads to a
   * session. A password must not, or it would be enough for every guard.
   */
  mayLogIn: boolean;
  issueOptions(context: RegistrationOptionsContext): Promise<CreationOptions>;
  /** `response` is what the client sent. */
  finish(response: unknown, context: RegistrationContext): Promise<Registered>;
}

/** A passkey that has just been stored, and its owner. */
export interface Registered {
  account: Account;
  passkey: Passkey;
}

/** A feature's service implements this if it issues tokens of its own for adding a passkey. */
export interface RegistrantFinder {
  /** Checks the token without using it up. Returns undefined if it is of another kind. */
  registrantFor(token: string, rpId: string): Promise<Registrant | undefined>;
}

/** The injection token of the list of the `RegistrantFinder`s of the features that are on. */
export const REGISTRANT_FINDERS = Symbol('nestjs-passkey registrant finders');

/** Knows the two registrants that every app has, and asks the features for theirs. */
@Injectable()
export class RegistrantService {
  constructor(
    private readonly options: RegistrationOptionsIssuer,
    private readonly finisher: RegistrationFinisher,
    private readonly tokens: EnrollmentTokenService,
    private readonly storage: PasskeyStorage,
    private readonly users: UserService,
    @Inject(REGISTRANT_FINDERS) private readonly finders: RegistrantFinder[],
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async forToken(token: string, rpId: string): Promise<Registrant> {
    for (const finder of this.finders) {
      const registrant = await finder.registrantFor(token, rpId);
      if (registrant) return registrant;
    }
    const enrollment = await this.tokens.openEnrollment(token, rpId);
    const { account, mayLogIn } = enrollment;
    return {
      kind: 'enrollment',
      mayLogIn,
      issueOptions: (context) => this.options.issue(account, context, COUNTED_PASSKEYS.enrollment),
      finish: async (response, context) => ({
        account,
        passkey: await this.finisher.finishEnrollment(response, enrollment, context),
      }),
    };
  }

  forSignedInUser(user: SignedInUser): Registrant {
    const { account } = user;
    return {
      kind: 'signed in',
      mayLogIn: false,
      issueOptions: (context) => this.options.issue(account, context),
      finish: async (response, context) => {
        const beforeStoring = await this.secondCheckOf(user);
        return {
          account,
          passkey: await this.finisher.finish(response, account, context, { beforeStoring }),
        };
      },
    };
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
}
