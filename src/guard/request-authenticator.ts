import { Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import { RelyingPartyService } from '../relying-party/relying-party.service.js';
import type { HttpExchange, PasskeyRequest } from '../request/http-exchange.js';
import { bearerTokenOf } from '../request/read-request.js';
import type { TokenOrProof } from '../sessions/authentication-result.js';
import { RequestTokenReader } from '../sessions/request-token-reader.js';
import type { Account } from '../users/account.js';
import { userInactive } from '../users/active-users.js';
import { UserService } from '../users/user.service.js';
import { AppAuthGuardRunner } from './app-auth-guard-runner.js';
import { exchangeOf } from './execution-context.js';

/** An authenticated request. */
export interface AuthenticatedRequest {
  exchange: HttpExchange;
  relyingParty: RelyingParty;
  account: Account;
  /** This user's tokens and proofs, where the request has them. */
  tokensAndProofs: TokenOrProof[];
}

function unauthenticated(message: string): PasskeyError {
  return new PasskeyError('unauthenticated', message);
}

/** For a route that also serves strangers. An outage stays an outage. */
export function undefinedIfRefused(error: unknown): undefined {
  if (error instanceof PasskeyError) return undefined;
  throw error;
}

function twoUsers(): PasskeyError {
  return unauthenticated('The request carries the credentials of two different users.');
}

/** Finds out who a request is from: once, however many guards ask. */
@Injectable()
export class RequestAuthenticator {
  private readonly known = new WeakMap<PasskeyRequest, Promise<AuthenticatedRequest>>();

  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly tokenReader: RequestTokenReader,
    private readonly authGuards: AppAuthGuardRunner,
    private readonly users: UserService,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** For the app's routes, where the user that an earlier guard found counts. */
  authenticateOnAppRoute(context: ExecutionContext): Promise<AuthenticatedRequest> {
    return this.once(context, true);
  }

  /** For the module's routes, where only a token or one of `authGuards` does. */
  authenticateOnModuleRoute(context: ExecutionContext): Promise<AuthenticatedRequest> {
    return this.once(context, false);
  }

  /** Whom the app's own login vouches for, unless that login may itself come from a passkey. */
  async userIdFromAppLogin(context: ExecutionContext): Promise<string | undefined> {
    const exchange = exchangeOf(context);
    const relyingParty = await this.relyingParties.forRequest(exchange.request);
    if (
      this.staticOptions.sessions &&
      (await this.tokenReader.tokensOf(exchange, relyingParty)).length > 0
    )
      return undefined;
    return this.authGuards.runAppAuthGuards(context);
  }

  private once(context: ExecutionContext, trustsEarlier: boolean): Promise<AuthenticatedRequest> {
    const { request } = exchangeOf(context);
    const authenticated = this.known.get(request) ?? this.find(context, trustsEarlier);
    this.known.set(request, authenticated);
    return authenticated;
  }

  private async find(
    context: ExecutionContext,
    trustsEarlier: boolean,
  ): Promise<AuthenticatedRequest> {
    const exchange = exchangeOf(context);
    const { request } = exchange;
    const earlierId = request.user ? this.authGuards.idOf(request.user) : undefined;
    const relyingParty = await this.relyingParties.forRequest(request);
    const tokens = await this.tokenReader.tokensOf(exchange, relyingParty);
    // A cookie comes unasked, perhaps beside the app's own login of another user.
    const isBearer = tokens.some(
      ({ value }) => value !== undefined && value === bearerTokenOf(request),
    );
    const appId =
      (trustsEarlier ? earlierId : undefined) ??
      (isBearer ? undefined : await this.authGuards.runAppAuthGuards(context));
    const id = appId ?? tokens[0]?.account.id;
    if (id === undefined) throw unauthenticated('Sign in first: the request has no valid token.');
    if ((earlierId ?? id) !== id || tokens.some(({ account }) => account.id !== id))
      throw twoUsers();
    // A proof signs nobody in, so another user's is no conflict: it just does not count.
    const proofs = await this.tokenReader.proofsOf(exchange, relyingParty);
    const grants = [...tokens, ...proofs.filter(({ account }) => account.id === id)];
    const account = grants[0]?.account ?? (await this.users.get(id));
    if (!(await this.settings.isActive(account.user)))
      throw grants.length > 0 ? unauthenticated('This session is not active.') : userInactive();
    this.pinUser(request, account);
    return { exchange, relyingParty, account, tokensAndProofs: grants };
  }

  /** A later guard may describe the same user in its own way, but not bring in another. */
  private pinUser(request: PasskeyRequest, account: Account): void {
    let user: unknown = request.user || account.user;
    Object.defineProperty(request, 'user', {
      enumerable: true,
      configurable: true,
      get: () => user,
      set: (next: unknown) => {
        if (next && next !== user && this.authGuards.idOf(next) !== account.id) throw twoUsers();
        user = next;
      },
    });
  }
}
