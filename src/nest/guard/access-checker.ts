import { Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { AuthenticationOptionsIssuer } from '../../core/ceremonies/authentication-options-issuer.js';
import { PasskeyError } from '../../core/errors/passkey.error.js';
import { DebugLog } from '../../core/observability/debug-log.js';
import { TelemetryService } from '../../core/observability/telemetry.service.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import {
  STATIC_OPTIONS,
  type StaticModuleOptions,
} from '../../core/options/static-module-options.js';
import { PasskeyRepository } from '../../core/passkeys/passkey.repository.js';
import { RelyingPartyService } from '../../core/relying-party/relying-party.service.js';
import type { TokenOrProof } from '../../core/sessions/authentication-result.js';
import { SessionEndedError } from '../../core/sessions/request-token-reader.js';
import { TokenService } from '../../core/sessions/token.service.js';
import type { Passkey } from '../../storage/passkey.js';
import { addWwwAuthenticate, exchangeOf } from './execution-context.js';
import { explainRequest } from './explain-request.js';
import {
  ANY_PASSKEY,
  requirementsThatHold,
  strictestOf,
  type DeclaredRequirement,
  type ResolvedRequirement,
} from './passkey-requirement.js';
import { RequestAuthenticator, type AuthenticatedRequest } from './request-authenticator.js';
import { requestDigest } from './request-digest.js';
import { keepPasskeyUser } from './request-user.js';

const MAX_AGE_OF_RECENT_PASSKEY_MS = 300_000;

/** A feature provides this if it has a better answer for some refused requests, such as a login page. */
export abstract class RefusalRedirector {
  /** Returns the exception to throw, which may be the same error. */
  abstract toRedirectIfPossible(
    error: unknown,
    context: ExecutionContext,
    requirement: ResolvedRequirement,
  ): unknown;
}

/**
 * Decides whether a request may pass: it asks who the user is, and then whether they meet the route's
 * requirement.
 */
@Injectable()
export class AccessChecker {
  /**
   * A confirmation is a one-time proof for one request. The guard may run twice on that request, so this
   * remembers whether the request has used the confirmation up.
   */
  private readonly spendResults = new WeakMap<TokenOrProof, Promise<boolean>>();

  constructor(
    private readonly authenticator: RequestAuthenticator,
    private readonly tokens: TokenService,
    private readonly passkeys: PasskeyRepository,
    private readonly authenticationOptions: AuthenticationOptionsIssuer,
    private readonly relyingParties: RelyingPartyService,
    private readonly telemetry: TelemetryService,
    private readonly debugLog: DebugLog,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly redirector?: RefusalRedirector,
  ) {}

  /** The check of `PasskeyGuard`. It throws a 401, a 403 or a redirect. */
  check(
    context: ExecutionContext,
    requirements: DeclaredRequirement[],
  ): Promise<AuthenticatedRequest> {
    return this.authenticateAndRequire(context, requirements, (error, requirement) => {
      const exception = this.redirector?.toRedirectIfPossible(error, context, requirement) ?? error;
      addWwwAuthenticate(context, exception);
      return exception;
    });
  }

  /**
   * The check in a list of Passport strategies. It returns a refusal, so that the next strategy can try. It
   * throws if the app's login has a session that has ended, because the next strategy may accept that login.
   */
  async checkAsOneOfSeveral(
    context: ExecutionContext,
  ): Promise<AuthenticatedRequest | PasskeyError> {
    const undo = this.authenticator.prepareUndo(context);
    try {
      return await this.authenticateAndRequire(context, [ANY_PASSKEY], (error) => error);
    } catch (error) {
      if (!(error instanceof PasskeyError) || error instanceof SessionEndedError) throw error;
      await this.authenticator.assertNoSessionHasEnded(context);
      undo();
      return error;
    }
  }

  /**
   * Applies the `stepUpToManage` option, before a passkey is added, enabled, disabled or deleted. A user who
   * has a passkey must have used one recently. So a stolen password is not enough to add another.
   */
  async requireStepUp(authenticated: AuthenticatedRequest): Promise<void> {
    const { stepUpToManage } = this.settings;
    if (stepUpToManage)
      await this.requirePasskey(authenticated, {
        ...stepUpToManage,
        ifEnrolled: true,
        confirm: false,
      });
  }

  /**
   * Making recovery codes and locking down always need a recent passkey, even from a user who has none, and
   * whatever `stepUpToManage` says. A stolen password must never be enough for them. Returns that passkey.
   */
  async requireRecentPasskey(authenticated: AuthenticatedRequest): Promise<Passkey> {
    const { maxAgeMs = Infinity, userVerified = false } = this.settings.stepUpToManage ?? {};
    const requirement = {
      maxAgeMs: Math.min(maxAgeMs, MAX_AGE_OF_RECENT_PASSKEY_MS),
      userVerified,
      ifEnrolled: false,
      confirm: false,
    };
    // Only the passkey that was shown last counts, because the user may have chosen it as the one to keep.
    const [latest] = authenticated.tokensAndProofs
      .filter(({ requestDigest }) => !requestDigest)
      .sort((a, b) => b.verifiedAt - a.verifiedAt);
    if (latest && meets(latest, requirement)) return latest.passkey;
    const passkeys = await this.passkeys.list(authenticated.account.id);
    throw this.refusal(authenticated, passkeys, requirement);
  }

  private async authenticateAndRequire(
    context: ExecutionContext,
    requirements: DeclaredRequirement[],
    toException: (error: unknown, requirement: ResolvedRequirement) => unknown,
  ): Promise<AuthenticatedRequest> {
    // Until the user is known, the debug log and the redirect go by what holds for everyone.
    let requirement = strictestOf(requirements.filter(({ when }) => !when));
    const work = async () => {
      const authenticated = await this.authenticator.authenticateOnAppRoute(context);
      const { account, exchange } = authenticated;
      const holding = await requirementsThatHold(requirements, account.user, exchange.request);
      requirement = strictestOf(holding);
      if (holding.length > 0) await this.requirePasskey(authenticated, requirement);
      keepPasskeyUser(exchangeOf(context).request, this.staticOptions.realm, account.user);
      return authenticated;
    };
    const explain = () => explainRequest(context, this.relyingParties, requirement);
    try {
      return await this.telemetry.guard(() => this.debugLog.watch(work, explain));
    } catch (error) {
      throw toException(error, requirement);
    }
  }

  private async requirePasskey(
    authenticated: AuthenticatedRequest,
    requirement: ResolvedRequirement,
  ): Promise<void> {
    const { account, exchange, tokensAndProofs } = authenticated;
    // A `confirm` route accepts only a proof that has this request's digest. Every other route accepts only
    // tokens and proofs that have no digest.
    const digest = requirement.confirm ? requestDigest(account.id, exchange.request) : undefined;
    const match = tokensAndProofs.find(
      (candidate) => candidate.requestDigest === digest && meets(candidate, requirement),
    );
    if (match && (!requirement.confirm || (await this.spendConfirmation(match)))) return;

    // Count the user's passkeys on all sites. `requireStepUp` relies on that: without it, a stolen password
    // could add a passkey on a second site.
    const passkeys = await this.passkeys.list(account.id);
    if (requirement.ifEnrolled && passkeys.length === 0) return;
    throw this.refusal(authenticated, passkeys, requirement, digest);
  }

  /** The refusal carries options, which the client can sign and post to `/verify` before it tries again. */
  private refusal(
    { account, relyingParty, exchange: { request } }: AuthenticatedRequest,
    passkeys: Passkey[],
    requirement: ResolvedRequirement,
    digest?: string,
  ): PasskeyError {
    const options = this.authenticationOptions.forGuard(
      { relyingParty, request },
      account,
      passkeys,
      {
        userVerified: requirement.userVerified,
        requestDigest: digest,
      },
    );
    return new PasskeyError('passkey_required', refusalMessage(requirement, options !== null), {
      fields: { options, ...(options && requirement.confirm && { single_use: true }) },
    });
  }

  private spendConfirmation(confirmation: TokenOrProof): Promise<boolean> {
    const isSpentByThisRequest =
      this.spendResults.get(confirmation) ?? this.tokens.spendProof(confirmation);
    this.spendResults.set(confirmation, isSpentByThisRequest);
    return isSpentByThisRequest;
  }
}

function meets(
  { verifiedAt, userVerified }: TokenOrProof,
  requirement: ResolvedRequirement,
): boolean {
  const isRecentEnough = Date.now() - verifiedAt <= (requirement.maxAgeMs ?? Infinity);
  return isRecentEnough && (userVerified || !requirement.userVerified);
}

function refusalMessage(
  { confirm, userVerified, maxAgeMs = Infinity }: ResolvedRequirement,
  hasUsablePasskey: boolean,
): string {
  if (!hasUsablePasskey)
    return 'This request needs a passkey, and this user has none that can be used.';
  if (confirm) return 'This request must be confirmed with a passkey.';
  return `This request needs a ${maxAgeMs < Infinity ? 'recent ' : ''}passkey check${userVerified ? ' with a PIN or biometrics' : ''}.`;
}
