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
import {
  addToListHeader,
  bearerTokenOf,
  type PasskeyRequest,
} from '../../request/http-exchange.js';
import { isRecord } from '../../request/json-values.js';

const TOKEN_KIND = 'X-Passkey-Token-Kind';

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
    const { request, response } = exchangeOf(context);
    const token = [bearerTokenOf(request), tokenInBodyOf(request)].find(isEnrollmentToken);
    if (token) {
      // A client takes this header as the sign that its token was read, so a refusal has it too.
      response.header(TOKEN_KIND, 'unknown');
      addToListHeader(response, 'Access-Control-Expose-Headers', TOKEN_KIND);
      const relyingParty = await this.relyingParties.forRequest(request);
      const registrant = await this.registration.registrantForToken(token, relyingParty.id);
      response.header(TOKEN_KIND, tokenKindOf(registrant));
      return registrant;
    }
    const user = await this.authenticator.authenticateOnModuleRoute(context);
    await this.accessChecker.requireStepUp(user);
    return { kind: 'signed in', user };
  }
}

/** Behind a proxy with Basic authentication, the header `Authorization` is taken. */
function tokenInBodyOf({ body }: PasskeyRequest): string | undefined {
  const token = isRecord(body) ? body.enrollment_token : undefined;
  return typeof token === 'string' ? token.trim() : undefined;
}

function tokenKindOf(registrant: Registrant): string {
  if (registrant.kind !== 'recovery') return registrant.kind;
  return registrant.recovery.codeHash ? 'recovery-by-code' : 'recovery-by-mail';
}
