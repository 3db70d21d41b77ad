import { AsyncLocalStorage } from 'node:async_hooks';
import {
  HttpException,
  Inject,
  Injectable,
  Logger,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { isObservable, lastValueFrom } from 'rxjs';
import { PasskeyError } from '../../core/errors/passkey.error.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import {
  STATIC_OPTIONS,
  type StaticModuleOptions,
} from '../../core/options/static-module-options.js';
import { RealmService } from '../../core/realms/realm.service.js';
import type { PasskeyRequest } from '../../core/request/http-exchange.js';
import { idToString } from '../../core/users/account.js';
import { exchangeOf, RequestContext, resolveForRequest } from './execution-context.js';

/**
 * Runs the guards in the `authGuards` option. They stand for the app's own login, such as a password and a
 * JWT.
 */
@Injectable()
export class AppAuthGuardRunner {
  private readonly logger = new Logger('Passkey');
  private readonly loggedAdvice = new Set<string>();

  constructor(
    private readonly moduleRef: ModuleRef,
    private readonly realms: RealmService,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Tries the guards in order, until one passes with a user in `request.user`. It returns that user's id. */
  async run(
    context: ExecutionContext,
    guards = this.staticOptions.authGuards,
  ): Promise<string | undefined> {
    const { request } = exchangeOf(context);
    const guardContext = withoutDecorators(context);
    const originalUser = request.user;
    for (const entry of guards) {
      const guard =
        typeof entry === 'function'
          ? await resolveForRequest(this.moduleRef, entry, context)
          : entry;
      const hasPassed = await markAsInAuthGuards(context, () => passes(guard, guardContext));
      if (hasPassed && request.user) return this.idOf(request.user);
      // A guard may set a user and then refuse. The next guard must see only the user that middleware had
      // set.
      request.user = originalUser;
    }
    return undefined;
  }

  /**
   * Reads the id from what the app put in `request.user`, with the `userId` option. It refuses a user without an
   * id, and one whom another realm would take for its own too.
   */
  idOf(user: unknown): string {
    const id = idToString(this.settings.userId(user as object));
    if (id === undefined)
      throw this.refusal(
        'The signed-in user has no id.',
        'request.user has no id. Say where it is with the userId option, such as userId: (user) => user.sub.',
      );
    if (this.realms.userIdOptionsOfSharers.some((userId) => findsId(userId, user as object)))
      throw this.refusal(
        'The signed-in user could belong to either of two realms.',
        "Two realms share a guard, and the userId options of both give an id for one request.user. Each must return undefined for the other's users.",
      );
    return id;
  }

  /** The advice is for the app's developer, and is logged once. */
  private refusal(message: string, advice: string): PasskeyError {
    if (!this.loggedAdvice.has(advice)) this.logger.error(advice);
    this.loggedAdvice.add(advice);
    return new PasskeyError('unauthenticated', message);
  }
}

function findsId(userId: (user: object) => unknown, user: object): boolean {
  try {
    return idToString(userId(user)) !== undefined;
  } catch {
    // The function was written for another realm's users, and this one lacks a field that they have.
    return false;
  }
}

function undecorated(): void {}

/**
 * Hides the route's decorators from a guard. On a route with `@Public()`, many guards would pass without
 * checking.
 */
function withoutDecorators(context: ExecutionContext): ExecutionContext {
  return Object.assign(Object.create(context) as ExecutionContext, {
    getHandler: () => undecorated,
    getClass: () => undecorated,
  });
}

async function passes(guard: CanActivate, context: ExecutionContext): Promise<boolean> {
  try {
    const verdict = await guard.canActivate(context);
    return isObservable(verdict) ? await lastValueFrom(verdict, { defaultValue: false }) : verdict;
  } catch (error) {
    // Only a 401 or a 403 is a refusal. Another error, such as a database outage, must not look like a
    // signed-out user.
    if (error instanceof HttpException && [401, 403].includes(error.getStatus())) return false;
    throw error;
  }
}

// One of `authGuards` may be a list of Passport strategies that has `passkey` in it. That strategy must be able
// to tell that it was called from there.

const markedRequests = new WeakSet<PasskeyRequest>();
const requestOfCaller = new AsyncLocalStorage<PasskeyRequest>();

export function isInAuthGuards(request: PasskeyRequest): boolean {
  return markedRequests.has(request) || requestOfCaller.getStore() === request;
}

/**
 * GraphQL's resolvers share a request, so a mark on it would also be seen by their own guards. Only
 * `AsyncLocalStorage` tells those apart. On Node 20 it slows down every promise of the process, so it is not
 * used for a request that is known to have one handler.
 */
async function markAsInAuthGuards<T>(
  context: ExecutionContext,
  work: () => Promise<T>,
): Promise<T> {
  const { request } = exchangeOf(context);
  const mayBeFromResolver =
    context instanceof RequestContext ? context.mayShareRequest : context.getType() !== 'http';
  if (mayBeFromResolver) return requestOfCaller.run(request, work);
  markedRequests.add(request);
  return work().finally(() => markedRequests.delete(request));
}
