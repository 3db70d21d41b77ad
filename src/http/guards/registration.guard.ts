import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { Registrant } from '../../account/registrant.js';
import { RegistrationService } from '../../account/registration.service.js';
import { AccessChecker } from '../../guard/access-checker.js';
import { exchangeOf } from '../../guard/execution-context.js';
import { PerRequestValue } from '../../guard/per-request-value.js';
import { RequestAuthenticator } from '../../guard/request-authenticator.js';
import { RequestObserver } from '../../guard/request-observer.js';
import { withWwwAuthenticate } from '../../guard/www-authenticate.js';
import { isEnrollmentToken } from '../../passkeys/sealed-token.js';
import { RelyingPartyService } from '../../relying-party/relying-party.service.js';
import { bearerTokenOf } from '../../request/read-request.js';

const registrants = new PerRequestValue<Registrant>('a registration route ran without its guard.');

/** The person whom `RegistrationGuard` let in. */
export function registrantOf(context: ExecutionContext): Registrant {
  return registrants.get(exchangeOf(context).request);
}

/**
 * Decides who may add a passkey: the holder of an enrollment, sign-up or recovery token, or a signed-in user.
 * A signed-in user who already has a passkey must also have used one recently.
 */
@Injectable()
export class RegistrationGuard implements CanActivate {
  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly authenticator: RequestAuthenticator,
    private readonly accessChecker: AccessChecker,
    private readonly registration: RegistrationService,
    private readonly observer: RequestObserver,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const registrant = await withWwwAuthenticate(context, () =>
      this.observer.observe(context, () => this.findRegistrant(context)),
    );
    registrants.set(exchangeOf(context).request, registrant);
    return true;
  }

  private async findRegistrant(context: ExecutionContext): Promise<Registrant> {
    const { request } = exchangeOf(context);
    const bearer = bearerTokenOf(request);
    if (isEnrollmentToken(bearer)) {
      const relyingParty = await this.relyingParties.forRequest(request);
      return this.registration.registrantForToken(bearer, relyingParty.id);
    }
    const user = await this.authenticator.authenticateOnModuleRoute(context);
    await this.accessChecker.requireStepUp(user);
    return { kind: 'signed in', user };
  }
}
