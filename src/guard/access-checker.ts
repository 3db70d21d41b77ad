import { Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { RequestOptionsIssuer } from '../ceremonies/request-options-issuer.js';
import { PasskeyStore } from '../passkeys/passkey.repository.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { Grants, type PresentedGrant } from '../sessions/token.service.js';
import type { Demands } from './passkey-requirement.js';
import { PageLinks } from './login-page-redirector.js';
import { requestDigest } from './request-digest.js';
import { Visitors, type Visitor } from './request-authenticator.js';

/** Decides whether a request has shown enough of a passkey. */
@Injectable()
export class Gatekeeper {
  /** A guard may run several times on one request, but its proof can be spent only once. */
  private readonly spent = new WeakMap<PresentedGrant, Promise<boolean>>();

  constructor(
    private readonly visitors: Visitors,
    private readonly grants: Grants,
    private readonly passkeys: PasskeyStore,
    private readonly options: RequestOptionsIssuer,
    private readonly pages: PageLinks,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async admit(context: ExecutionContext, demands: Demands): Promise<Visitor> {
    try {
      const visitor = await this.visitors.identify(context);
      await this.demand(visitor, demands);
      return visitor;
    } catch (error) {
      throw this.pages.redirectFor(error, context, demands);
    }
  }

  /** Before a passkey is added, enabled, disabled or deleted. */
  async demandStepUp(visitor: Visitor): Promise<void> {
    const { stepUpToManage } = this.settings;
    if (stepUpToManage)
      await this.demand(visitor, { ...stepUpToManage, ifEnrolled: true, confirm: false });
  }

  private async demand(
    { account, party, exchange: { request }, grants }: Visitor,
    demands: Demands,
  ): Promise<void> {
    const digest = demands.confirm ? requestDigest(account.id, request) : undefined;
    const grant = grants.find(
      (candidate) => candidate.requestDigest === digest && meets(candidate, demands),
    );
    if (grant && (!demands.confirm || (await this.spend(grant)))) return;
    // At any relying party: or a password could add a first passkey at a second one.
    const passkeys = await this.passkeys.list(account.id);
    if (demands.ifEnrolled && passkeys.length === 0) return;
    const options = this.options.forGuard({ party, request }, account, passkeys, {
      userVerified: demands.userVerified,
      requestDigest: digest,
    });
    throw new PasskeyError('passkey_required', messageFor(demands, options !== null), {
      fields: { options },
    });
  }

  private spend(proof: PresentedGrant): Promise<boolean> {
    const won = this.spent.get(proof) ?? this.grants.spendProof(proof);
    this.spent.set(proof, won);
    return won;
  }
}

function meets({ verifiedAt, userVerified }: PresentedGrant, demands: Demands): boolean {
  return (
    Date.now() - verifiedAt <= (demands.maxAgeMs ?? Infinity) &&
    (userVerified || !demands.userVerified)
  );
}

function messageFor(
  { confirm, userVerified, maxAgeMs = Infinity }: Demands,
  canAnswer: boolean,
): string {
  if (!canAnswer) return 'This request needs a passkey, and this user has none that can be used.';
  if (confirm) return 'This request must be confirmed with a passkey.';
  return `This request needs a ${maxAgeMs < Infinity ? 'recent ' : ''}passkey check${userVerified ? ' with a PIN or biometrics' : ''}.`;
}
