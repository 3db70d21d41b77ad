import { Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { RequestOptionsIssuer } from '../ceremonies/request-options-issuer.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { PasskeyRepository } from '../passkeys/passkey.repository.js';
import type { TokenOrProof } from '../sessions/authentication-result.js';
import { TokenService } from '../sessions/token.service.js';
import { LoginPageRedirector } from './login-page-redirector.js';
import type { ResolvedRequirement } from './passkey-requirement.js';
import { RequestAuthenticator, type AuthenticatedRequest } from './request-authenticator.js';
import { requestDigest } from './request-digest.js';

/** Decides whether a request has shown enough of a passkey. */
@Injectable()
export class AccessChecker {
  /** A guard may run several times on one request, but its proof can be spent only once. */
  private readonly spent = new WeakMap<TokenOrProof, Promise<boolean>>();

  constructor(
    private readonly authenticator: RequestAuthenticator,
    private readonly grants: TokenService,
    private readonly passkeys: PasskeyRepository,
    private readonly options: RequestOptionsIssuer,
    private readonly pages: LoginPageRedirector,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async check(
    context: ExecutionContext,
    requirement: ResolvedRequirement,
  ): Promise<AuthenticatedRequest> {
    try {
      const authenticated = await this.authenticator.authenticateOnAppRoute(context);
      await this.requirePasskey(authenticated, requirement);
      return authenticated;
    } catch (error) {
      throw this.pages.redirectFor(error, context, requirement);
    }
  }

  /** Before a passkey is added, enabled, disabled or deleted. */
  async requireStepUp(authenticated: AuthenticatedRequest): Promise<void> {
    const { stepUpToManage } = this.settings;
    if (stepUpToManage)
      await this.requirePasskey(authenticated, {
        ...stepUpToManage,
        ifEnrolled: true,
        confirm: false,
      });
  }

  private async requirePasskey(
    { account, relyingParty, exchange: { request }, tokensAndProofs: grants }: AuthenticatedRequest,
    requirement: ResolvedRequirement,
  ): Promise<void> {
    const digest = requirement.confirm ? requestDigest(account.id, request) : undefined;
    const grant = grants.find(
      (candidate) => candidate.requestDigest === digest && meets(candidate, requirement),
    );
    if (grant && (!requirement.confirm || (await this.spend(grant)))) return;
    // At any relying party: or a password could add a first passkey at a second one.
    const passkeys = await this.passkeys.list(account.id);
    if (requirement.ifEnrolled && passkeys.length === 0) return;
    const options = this.options.forGuard({ relyingParty, request }, account, passkeys, {
      userVerified: requirement.userVerified,
      requestDigest: digest,
    });
    throw new PasskeyError('passkey_required', messageFor(requirement, options !== null), {
      fields: { options },
    });
  }

  private spend(proof: TokenOrProof): Promise<boolean> {
    const won = this.spent.get(proof) ?? this.grants.spendProof(proof);
    this.spent.set(proof, won);
    return won;
  }
}

function meets(
  { verifiedAt, userVerified }: TokenOrProof,
  requirement: ResolvedRequirement,
): boolean {
  return (
    Date.now() - verifiedAt <= (requirement.maxAgeMs ?? Infinity) &&
    (userVerified || !requirement.userVerified)
  );
}

function messageFor(
  { confirm, userVerified, maxAgeMs = Infinity }: ResolvedRequirement,
  canAnswer: boolean,
): string {
  if (!canAnswer) return 'This request needs a passkey, and this user has none that can be used.';
  if (confirm) return 'This request must be confirmed with a passkey.';
  return `This request needs a ${maxAgeMs < Infinity ? 'recent ' : ''}passkey check${userVerified ? ' with a PIN or biometrics' : ''}.`;
}
