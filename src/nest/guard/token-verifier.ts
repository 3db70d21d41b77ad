import { Inject, Injectable } from '@nestjs/common';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import { RelyingPartyService } from '../../core/relying-party/relying-party.service.js';
import { toSession } from '../../core/sessions/token.service.js';
import { AccessCheckerLocator } from './access-checker-locator.js';
import { RequestContext } from './execution-context.js';
import { ANY_PASSKEY } from './passkey-requirement.js';
import { undefinedIfRefused } from '../../core/errors/passkey.error.js';

/** Verifies a token by running the guard's own check on a request that has nothing but that token. */
@Injectable()
export class TokenVerifier {
  constructor(
    private readonly locator: AccessCheckerLocator,
    private readonly relyingParties: RelyingPartyService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async verify(token: unknown, rpId: string | undefined) {
    if (!this.settings.enabled) return undefined;
    // The token comes from a message, whose sender may have put anything there, or the whole header.
    const bearer = typeof token === 'string' ? token.trim().replace(/^bearer\s+/i, '') : '';
    const request = { method: 'GET', url: '/', headers: { authorization: `Bearer ${bearer}` } };
    this.relyingParties.assign(request, rpId);
    if (!bearer) return undefined;

    const context = new RequestContext('verifyToken', request);
    const checker = await this.locator.forRequest(context);
    const authenticated = await checker.check(context, [ANY_PASSKEY]).catch(undefinedIfRefused);
    const found = authenticated?.tokensAndProofs[0];
    if (!found) return undefined;
    const session = found.appSession ?? toSession(found, found.expiresAt - found.verifiedAt);
    return { user: found.account.user, session };
  }
}
