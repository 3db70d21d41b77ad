import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import {
  Enrollments,
  isEnrollmentToken,
  type Enrollment,
} from '../../passkeys/enrollment-token.service.js';
import type { Account } from '../../users/user.service.js';
import { withBearerChallenge } from '../../guard/www-authenticate.js';
import { exchangeOf } from '../../guard/execution-context.js';
import { Gatekeeper } from '../../guard/access-checker.js';
import { Visitors } from '../../guard/request-authenticator.js';
import { bearerOf, type PasskeyRequest } from '../../request/http-exchange.js';
import { setupError } from '../../options/readers.js';
import { RelyingParties } from '../../relying-party/relying-party.service.js';
import type { RelyingParty } from '../../options/relying-party-options.js';

/** A user who may add a passkey. */
interface Registrant {
  account: Account;
  party: RelyingParty;
  request: PasskeyRequest;
  /** The token that let the user in, if that is how they came. */
  enrollment?: Enrollment;
}

const registrants = new WeakMap<PasskeyRequest, Registrant>();

/** The user whom `RegistrationGuard` let in. */
export function registrantOf(context: ExecutionContext): Registrant {
  const registrant = registrants.get(exchangeOf(context).request);
  if (!registrant) throw setupError('a registration route ran without its guard.');
  return registrant;
}

/** Lets in the holder of an enrollment token, or a user who has stepped up. */
@Injectable()
export class RegistrationGuard implements CanActivate {
  constructor(
    private readonly parties: RelyingParties,
    private readonly visitors: Visitors,
    private readonly gatekeeper: Gatekeeper,
    private readonly enrollments: Enrollments,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const registrant = await withBearerChallenge(context, () => this.admit(context));
    registrants.set(exchangeOf(context).request, registrant);
    return true;
  }

  private async admit(context: ExecutionContext): Promise<Registrant> {
    const { request } = exchangeOf(context);
    const bearer = bearerOf(request);
    if (isEnrollmentToken(bearer)) {
      const party = await this.parties.for(request);
      const enrollment = await this.enrollments.open(bearer, party.id);
      return { account: enrollment.account, party, request, enrollment };
    }
    const visitor = await this.visitors.signedIn(context);
    await this.gatekeeper.demandStepUp(visitor);
    return { account: visitor.account, party: visitor.party, request };
  }
}
