import { Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { userInactive } from '../users/active-users.js';
import { Users, type Account } from '../users/user.service.js';
import { bearerOf, type HttpExchange, type PasskeyRequest } from '../request/http-exchange.js';
import { RelyingParties } from '../relying-party/relying-party.service.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { STRUCTURE, type Structure } from '../options/static-module-options.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { Grants, type PresentedGrant } from '../sessions/token.service.js';
import { AuthGuards } from './app-auth-guard-runner.js';
import { exchangeOf } from './execution-context.js';

/** An authenticated request. */
export interface Visitor {
  exchange: HttpExchange;
  party: RelyingParty;
  account: Account;
  /** This user's tokens and proofs, where the request has them. */
  grants: PresentedGrant[];
}

function unauthenticated(message: string): PasskeyError {
  return new PasskeyError('unauthenticated', message);
}

/** For a route that also serves strangers. An outage stays an outage. */
export function nobodyIfRefused(error: unknown): undefined {
  if (error instanceof PasskeyError) return undefined;
  throw error;
}

function twoUsers(): PasskeyError {
  return unauthenticated('The request carries the credentials of two different users.');
}

/** Finds out who a request is from: once, however many guards ask. */
@Injectable()
export class Visitors {
  private readonly known = new WeakMap<PasskeyRequest, Promise<Visitor>>();

  constructor(
    private readonly parties: RelyingParties,
    private readonly grants: Grants,
    private readonly authGuards: AuthGuards,
    private readonly users: Users,
    @Inject(STRUCTURE) private readonly structure: Structure,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** For the app's routes, where the user that an earlier guard found counts. */
  identify(context: ExecutionContext): Promise<Visitor> {
    return this.once(context, true);
  }

  /** For the module's routes, where only a token or one of `authGuards` does. */
  signedIn(context: ExecutionContext): Promise<Visitor> {
    return this.once(context, false);
  }

  /** Whom the app's own login vouches for, unless that login may itself come from a passkey. */
  async secondOpinion(context: ExecutionContext): Promise<string | undefined> {
    const exchange = exchangeOf(context);
    const party = await this.parties.for(exchange.request);
    if (this.structure.sessions && (await this.grants.tokensOf(exchange, party)).length > 0)
      return undefined;
    return this.authGuards.vouchedFor(context);
  }

  private once(context: ExecutionContext, trustsEarlier: boolean): Promise<Visitor> {
    const { request } = exchangeOf(context);
    const visitor = this.known.get(request) ?? this.find(context, trustsEarlier);
    this.known.set(request, visitor);
    return visitor;
  }

  private async find(context: ExecutionContext, trustsEarlier: boolean): Promise<Visitor> {
    const exchange = exchangeOf(context);
    const { request } = exchange;
    const earlierId = request.user ? this.authGuards.idOf(request.user) : undefined;
    const party = await this.parties.for(request);
    const tokens = await this.grants.tokensOf(exchange, party);
    // A cookie comes unasked, perhaps beside the app's own login of another user.
    const isBearer = tokens.some(({ value }) => value !== undefined && value === bearerOf(request));
    const appId =
      (trustsEarlier ? earlierId : undefined) ??
      (isBearer ? undefined : await this.authGuards.vouchedFor(context));
    const id = appId ?? tokens[0]?.account.id;
    if (id === undefined) throw unauthenticated('Sign in first: the request has no valid token.');
    if ((earlierId ?? id) !== id || tokens.some(({ account }) => account.id !== id))
      throw twoUsers();
    // A proof signs nobody in, so another user's is no conflict: it just does not count.
    const proofs = await this.grants.proofsOf(exchange, party);
    const grants = [...tokens, ...proofs.filter(({ account }) => account.id === id)];
    const account = grants[0]?.account ?? (await this.users.get(id));
    if (!(await this.settings.isActive(account.user)))
      throw grants.length > 0 ? unauthenticated('This session is not active.') : userInactive();
    this.pinUser(request, account);
    return { exchange, party, account, grants };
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
