import { Injectable, type ExecutionContext } from '@nestjs/common';
import { Users, type Account } from '../credentials/users.js';
import { bearerOf, type HttpExchange, type PasskeyRequest } from '../options/http-exchange.js';
import { RelyingParties } from '../options/relying-parties.js';
import type { RelyingParty } from '../options/relying-party.js';
import { PasskeyError } from '../passkey.error.js';
import { Grants, type PresentedGrant } from '../sessions/grants.js';
import { AuthGuards } from './auth-guards.js';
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
  ) {}

  identify(context: ExecutionContext): Promise<Visitor> {
    const { request } = exchangeOf(context);
    const visitor = this.known.get(request) ?? this.find(context);
    this.known.set(request, visitor);
    return visitor;
  }

  private async find(context: ExecutionContext): Promise<Visitor> {
    const exchange = exchangeOf(context);
    const { request } = exchange;
    const earlierId = request.user ? this.authGuards.idOf(request.user) : undefined;
    const party = await this.parties.for(request);
    const tokens = await this.grants.tokensOf(exchange, party);
    // A cookie comes unasked, perhaps beside the app's own login of another user.
    const isBearer = tokens.some(({ value }) => value !== undefined && value === bearerOf(request));
    const appId = earlierId ?? (isBearer ? undefined : await this.authGuards.vouchedFor(context));
    const id = appId ?? tokens[0]?.account.id;
    if (id === undefined) throw unauthenticated('Sign in first: the request has no valid token.');
    if (tokens.some(({ account }) => account.id !== id)) throw twoUsers();
    // A proof signs nobody in, so another user's is no conflict: it just does not count.
    const proofs = await this.grants.proofsOf(exchange, party);
    const grants = [...tokens, ...proofs.filter(({ account }) => account.id === id)];
    const account = grants[0]?.account ?? (await this.users.get(id));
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
