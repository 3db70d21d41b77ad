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
import { PasskeyError } from '../errors/passkey.error.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import { idToString } from '../users/account.js';
import { exchangeOf } from './execution-context.js';
import { resolveForRequest } from './request-scope.js';

/** Stands in for the route, so that no decorator such as `@Public()` can wave a request through. */
function undecorated(): void {}

/** The app's own login. */
@Injectable()
export class AppAuthGuardRunner {
  private readonly logger = new Logger('Passkey');
  private hasHinted = false;

  constructor(
    private readonly moduleRef: ModuleRef,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** The id of the user that the first guard to pass put on the request. */
  async runAppAuthGuards(context: ExecutionContext): Promise<string | undefined> {
    const { request } = exchangeOf(context);
    const bare = Object.assign(Object.create(context) as ExecutionContext, {
      getHandler: () => undecorated,
      getClass: () => undecorated,
    });
    // Session guards read the user that middleware left; one that refuses must leave none of its own.
    const { user } = request;
    for (const type of this.staticOptions.authGuards) {
      const guard =
        typeof type === 'function' ? await resolveForRequest(this.moduleRef, type, context) : type;
      if ((await passes(guard, bare)) && request.user) return this.idOf(request.user);
      request.user = user;
    }
    return undefined;
  }

  /** The id of a user whom the app let in. Without one, nothing is looked up. */
  idOf(user: unknown): string {
    const id = idToString(this.settings.userId(user as object));
    if (id !== undefined) return id;
    if (!this.hasHinted) {
      this.hasHinted = true;
      this.logger.error(
        'request.user has no id. Say where it is with the userId option, such as userId: (user) => user.sub.',
      );
    }
    throw new PasskeyError('unauthenticated', 'The signed-in user has no id.');
  }
}

async function passes(guard: CanActivate, context: ExecutionContext): Promise<boolean> {
  try {
    const verdict = await guard.canActivate(context);
    return isObservable(verdict) ? await lastValueFrom(verdict, { defaultValue: false }) : verdict;
  } catch (error) {
    // Anything but a refusal, such as a database outage, must not look like a signed-out user.
    if (error instanceof HttpException && [401, 403].includes(error.getStatus())) return false;
    throw error;
  }
}
