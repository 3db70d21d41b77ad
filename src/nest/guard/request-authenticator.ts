import { Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { PasskeyError, undefinedIfRefused } from '../../core/errors/passkey.error.js';
import type { RelyingParty } from '../../core/options/relying-party-options.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import {
  STATIC_OPTIONS,
  type StaticModuleOptions,
} from '../../core/options/static-module-options.js';
import { RelyingPartyService } from '../../core/relying-party/relying-party.service.js';
import {
  bearerTokenOf,
  bypassesCors,
  type HttpExchange,
  type PasskeyRequest,
} from '../../core/request/http-exchange.js';
import type { SignedInUser, TokenOrProof } from '../../core/sessions/authentication-result.js';
import { CarriedSessionService } from '../../core/sessions/carried-session.service.js';
import { CookieService } from '../../core/sessions/cookie.service.js';
import { RequestTokenReader } from '../../core/sessions/request-token-reader.js';
import { hasExpired } from '../../core/sessions/token-validator.js';
import { userInactive, type Account } from '../../core/users/account.js';
import { UserService } from '../../core/users/user.service.js';
import { AppAuthGuardRunner } from './app-auth-guard-runner.js';
import { exchangeOf, RequestContext } from './execution-context.js';
import {
  copyWithoutUser,
  prepareRequestUser,
  replaceRequestUser,
  usesCopyOfRequest,
  withCopyOfRequest,
} from './request-user.js';

/** A request whose user is known. */
export interface AuthenticatedRequest extends SignedInUser {
  exchange: HttpExchange;
  relyingParty: RelyingParty;
}

/**
 * Finds out which user a request is from. The user can come from `request.user`, which an earlier guard or
 * middleware may have set, from a passkey token, or from the guards in the `authGuards` option. If two of the
 * sources that it reads name different users, it refuses the request. A named realm ignores `request.user`.
 */
@Injectable()
export class RequestAuthenticator {
  /** Several guards and the handler may ask about one request. All of them get the first answer. */
  private readonly results = new WeakMap<PasskeyRequest, Promise<AuthenticatedRequest>>();
  private readonly askedAgain = new WeakSet<PasskeyRequest>();

  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly tokenReader: RequestTokenReader,
    private readonly carriedSessions: CarriedSessionService,
    private readonly cookies: CookieService,
    private readonly appAuthGuards: AppAuthGuardRunner,
    private readonly users: UserService,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** On a route of the app, any of those sources can sign the user in. */
  authenticateOnAppRoute(context: ExecutionContext): Promise<AuthenticatedRequest> {
    return this.authenticateOnce(context, { trustsRequestUser: true });
  }

  /**
   * On the module's routes, which manage passkeys, only a token or `authGuards` signs the user in. But if the
   * app has put `PasskeyGuard` on these routes, this reuses that guard's result.
   */
  authenticateOnModuleRoute(context: ExecutionContext): Promise<AuthenticatedRequest> {
    return this.authenticateOnce(context, { trustsRequestUser: false });
  }

  /**
   * Returns the id of the user whom `authGuards` lets in, for `PinTrustChecker`. Returns undefined if the
   * request has a passkey session that the app keeps, because that login may have come from a passkey.
   */
  async userIdFromAppLogin(context: ExecutionContext): Promise<string | undefined> {
    const exchange = exchangeOf(context);
    const relyingParty = await this.relyingParties.forRequest(exchange.request);
    if (this.staticOptions.sessions && (await this.tokenReader.hasToken(exchange, relyingParty)))
      return undefined;
    prepareRequestUser(exchange.request, this.staticOptions.realm);
    const userId = await this.appAuthGuards.run(context);
    return userId && !(await this.carriedSessions.mayBeIn(exchange.request)) ? userId : undefined;
  }

  /**
   * Refuses a request whose login has a passkey session that has ended. It looks at nothing else, so a client
   * cannot hide that session behind another reason for a refusal, such as a wrong `Origin`.
   */
  async assertNoSessionHasEnded(context: ExecutionContext): Promise<void> {
    const exchange = exchangeOf(context);
    if (this.staticOptions.sessions) await this.tokenReader.assertBearerHasNotEnded(exchange);
    if (!this.settings.sessionFromLogin) return;
    // The request may have several logins. Each guard gets a copy of it, so that none sees another's user.
    for (const guard of this.staticOptions.authGuards) {
      const request = copyWithoutUser(exchange.request);
      const userId = await this.appAuthGuards
        .run(new RequestContext('authGuards', request, exchange.response), [guard])
        .catch(undefinedIfRefused);
      if (userId) await this.carriedSessions.check(request, userId);
    }
  }

  /**
   * Returns a function that frees the request for another kind of user. It does nothing if any other guard has
   * asked about the request, because that guard may have let this user in.
   */
  prepareUndo(context: ExecutionContext): () => void {
    const { request } = exchangeOf(context);
    if (this.results.has(request)) return () => undefined;
    prepareRequestUser(request, this.staticOptions.realm);
    const { user } = request;
    return () => {
      if (this.askedAgain.has(request)) return;
      this.results.delete(request);
      replaceRequestUser(request, user);
    };
  }

  private authenticateOnce(
    context: ExecutionContext,
    { trustsRequestUser }: { trustsRequestUser: boolean },
  ): Promise<AuthenticatedRequest> {
    const { request } = exchangeOf(context);
    if (this.results.has(request)) this.askedAgain.add(request);
    const usesCopy = usesCopyOfRequest(context, this.staticOptions.realm);
    const result =
      this.results.get(request) ??
      this.authenticate(usesCopy ? withCopyOfRequest(context) : context, trustsRequestUser);
    this.results.set(request, result);
    return result;
  }

  private async authenticate(
    context: ExecutionContext,
    trustsRequestUser: boolean,
  ): Promise<AuthenticatedRequest> {
    const exchange = exchangeOf(context);
    const { request } = exchange;
    prepareRequestUser(request, this.staticOptions.realm);
    const requestUserId = request.user ? this.appAuthGuards.idOf(request.user) : undefined;
    const relyingParty = await this.relyingParties.forRequest(request);
    const { tokens, expired: lapsedSessions } = await this.tokenReader.tokensOf(
      exchange,
      relyingParty,
    );

    const userId = await this.pickUserId(
      context,
      trustsRequestUser ? requestUserId : undefined,
      tokens,
    );
    if (userId === undefined)
      throw unauthenticated('Sign in first: the request has no valid token.');
    // Unless a bearer token of ours signed the user in, the app's guards may have done so with a cookie of
    // their own. They may rely on CORS to keep other sites out.
    if (bypassesCors(request) && request.headers.cookie && !hasBearerAmong(tokens, request))
      this.cookies.assertFromOwnSite(request, relyingParty);
    const sessionUserIds = [...tokens, ...lapsedSessions].map(({ account }) => account.id);
    assertAllAreSameUser(userId, [requestUserId, ...sessionUserIds]);

    const carried = await this.carriedSessions.check(request, userId);
    if (carried) {
      // The app's login may be in a cookie, which a browser also sends with a request that another site forges.
      if (request.headers.cookie) this.cookies.assertFromOwnSite(request, relyingParty, true);
      const isLive = !hasExpired(carried) && carried.passkey.rpId === relyingParty.id;
      (isLive ? tokens : lapsedSessions).push(carried);
    }

    // A proof signs nobody in, so another user's proof is no conflict. It is just left out.
    const proofs = await this.tokenReader.proofsOf(exchange, relyingParty);
    const tokensAndProofs = [...tokens, ...proofs.filter(({ account }) => account.id === userId)];
    const account =
      (tokensAndProofs[0] ?? lapsedSessions[0])?.account ?? (await this.users.get(userId));
    if (!(await this.settings.isActive(account.user)))
      throw tokensAndProofs.length > 0
        ? unauthenticated('This session is not active.')
        : userInactive();
    this.lockRequestUser(request, account);
    return { exchange, relyingParty, account, tokensAndProofs, lapsedSessions };
  }

  /** Returns the id from the first of these sources that has a user. */
  private async pickUserId(
    context: ExecutionContext,
    trustedRequestUserId: string | undefined,
    tokens: TokenOrProof[],
  ): Promise<string | undefined> {
    // 1. `request.user`.
    if (trustedRequestUserId !== undefined) return trustedRequestUserId;
    // 2. A passkey token in the Authorization header.
    const tokenUserId = tokens[0]?.account.id;
    if (hasBearerAmong(tokens, exchangeOf(context).request)) return tokenUserId;
    // 3. The app's own login.
    // 4. A passkey token in a cookie. It may be another user's, so `authenticate` compares it with the
    // others.
    return (await this.appAuthGuards.run(context)) ?? tokenUserId;
  }

  /**
   * Sets `request.user` if it is empty, and keeps a later guard from replacing it with another user.
   * Otherwise the handler could act for user B after user A's passkey was checked. Another object for the
   * same user is allowed.
   */
  private lockRequestUser(request: PasskeyRequest, account: Account): void {
    let user: unknown = request.user || account.user;
    Object.defineProperty(request, 'user', {
      enumerable: true,
      configurable: true,
      get: () => user,
      set: (newUser: unknown) => {
        if (newUser && newUser !== user)
          assertAllAreSameUser(account.id, [this.appAuthGuards.idOf(newUser)]);
        user = newUser;
      },
    });
  }
}

function hasBearerAmong(tokens: TokenOrProof[], request: PasskeyRequest): boolean {
  return tokens.some(({ value }) => value !== undefined && value === bearerTokenOf(request));
}

function assertAllAreSameUser(userId: string, otherIds: (string | undefined)[]): void {
  if (otherIds.some((otherId) => otherId !== undefined && otherId !== userId))
    throw unauthenticated('The request carries the credentials of two different users.');
}

function unauthenticated(message: string): PasskeyError {
  return new PasskeyError('unauthenticated', message);
}
