import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { AccessChecker } from '../../guard/access-checker.js';
import { exchangeOf } from '../../guard/execution-context.js';
import { PerRequestValue } from '../../guard/per-request-value.js';
import { RequestAuthenticator } from '../../guard/request-authenticator.js';
import { withWwwAuthenticate } from '../../guard/www-authenticate.js';
import type { RelyingParty } from '../../options/relying-party-options.js';
import {
  EnrollmentTokenService,
  isEnrollmentToken,
  type Enrollment,
} from '../../passkeys/enrollment-token.service.js';
import { RelyingPartyService } from '../../relying-party/relying-party.service.js';
import type { PasskeyRequest } from '../../request/http-exchange.js';
import { bearerTokenOf } from '../../request/read-request.js';
import type { Account } from '../../users/account.js';

/** A user who may add a passkey. */
interface Registrant {
  account: Account;
  relyingParty: RelyingParty;
  request: PasskeyRequest;
  /** This field is set if the user came with an enrollment token, in place of a login. */
  enrollment?: Enrollment;
}

const registrants = new PerRequestValue<Registrant>('a registration route ran without its guard.');

/** The user whom `RegistrationGuard` let in. */
export function registrantOf(context: ExecutionContext): Registrant {
  return registrants.get(exchangeOf(context).request);
}

/**
 * Decides who may add a passkey: the holder of an enrollment token, or a signed-in user. A signed-in user who
 * already has a passkey must also have used one recently.
 */
@Injectable()
export class RegistrationGuard implements CanActivate {
  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly authenticator: RequestAuthenticator,
    private readonly accessChecker: AccessChecker,
    private readonly enrollments: EnrollmentTokenService,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const registrant = await withWwwAuthenticate(context, () => this.findRegistrant(context));
    registrants.set(exchangeOf(context).request, registrant);
    return true;
  }

  private async findRegistrant(context: ExecutionContext): Promise<Registrant> {
    const { request } = exchangeOf(context);
    const bearer = bearerTokenOf(request);
    if (isEnrollmentToken(bearer)) {
      const relyingParty = await this.relyingParties.forRequest(request);
      const enrollment = await this.enrollments.open(bearer, relyingParty.id);
      return { account: enrollment.account, relyingParty, request, enrollment };
    }
    const authenticated = await this.authenticator.authenticateOnModuleRoute(context);
    await this.accessChecker.requireStepUp(authenticated);
    return { account: authenticated.account, relyingParty: authenticated.relyingParty, request };
  }
}
