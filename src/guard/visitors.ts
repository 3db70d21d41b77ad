import { Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { Users, type Account } from '../credentials/users.js';
import type { HttpExchange, PasskeyRequest } from '../options/http-exchange.js';
import { RelyingParties } from '../options/relying-parties.js';
import type { RelyingParty } from '../options/relying-party.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { PasskeyError } from '../passkey.error.js';
import { Grants, type Grant } from '../sessions/grants.js';
import { AuthGuards } from './auth-guards.js';
import { exchangeOf } from './execution-context.js';

/** An authenticated request. */
export interface Visitor {
  exchange: HttpExchange;
  party: RelyingParty;
  account: Account;
  /** This user's token and proof, where the request has them. */
  grants: Grant[];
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
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  identify(context: ExecutionContext): Promise<Visitor> {
    const { request } = exchangeOf(context);
    const visitor = this.known.get(request) ?? this.find(context);
    this.known.set(request, visitor);
    return visitor;
  }

  private async find(context: ExecutionContext): Promise<Visitor> {
    if (!this.settings.enabled) throw unauthenticated('Passkeys are switched off.');
    const exchange = exchangeOf(context);
    const { request } = exchange;
    const earlierId = request.user ? this.authGuards.idOf(request.user) : undefined;
    const party = await this.parties.for(request);
    const token = await this.grants.fromToken(exchange, party);
    const id = earlierId ?? token?.account.id ?? (await this.runAuthGuards(context));
    if (token && token.account.id !== id) throw twoUsers();
    // A proof signs nobody in, so another user's is no conflict: it just does not count.
    const proof = await this.grants.fromProof(exchange, party);
    const grants = [token, proof].filter((grant): grant is Grant => grant?.account.id === id);
    const account = grants[0]?.account ?? (await this.users.find(id));
    if (!account) throw unauthenticated('This user no longer exists.');
    this.pinUser(request, account);
    return { exchange, party, account, grants };
  }

  private async runAuthGuards(context: ExecutionContext): Promise<string> {
    const user = await this.authGuards.run(context);
    if (!user) throw unauthenticated('Sign in first: the request has no valid token.');
    return this.authGuards.idOf(user);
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
