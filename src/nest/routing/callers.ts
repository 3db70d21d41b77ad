import { Inject, Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { PasskeyErrorCode } from '../../core/errors/error-codes.js';
import { AccessChecker } from '../guard/access-checker.js';
import { RequestAuthenticator, type AuthenticatedRequest } from '../guard/request-authenticator.js';
import { RouteRunner } from './route-runner.js';
import type { RouteRequest } from './route.decorator.js';

type FoundBy<C extends Caller> = Awaited<ReturnType<C['identify']>>;

/** The base of the guards that a route can name as its `caller`. */
@Injectable()
export abstract class Caller implements CanActivate {
  @Inject(RouteRunner) private readonly runner!: RouteRunner;
  @Inject(RequestAuthenticator) protected readonly authenticator!: RequestAuthenticator;

  /** Throws if this caller may not use the route. */
  abstract identify(context: ExecutionContext): Promise<object>;

  /**
   * A second check, which runs just before the handler, so that the app's interceptors see its refusal. The handler
   * gets what it returns.
   */
  confirm(found: FoundBy<this>): Promise<FoundBy<this>> {
    return Promise.resolve(found);
  }

  async canActivate(context: ExecutionContext): Promise<boolean> {
    await this.runner.identifyCaller(context, async () => {
      const found = (await this.identify(context)) as FoundBy<this>;
      return () => this.confirm(found);
    });
    return true;
  }
}

/** What a handler gets if its caller is one of those below. */
export type UserRequest<Body = unknown> = RouteRequest<Body> & { user: AuthenticatedRequest };

/** A user who has a token, or whom one of `authGuards` lets in. */
@Injectable()
export class SignedIn extends Caller {
  static readonly errors: PasskeyErrorCode[] = ['unauthenticated', 'user_inactive'];

  async identify(context: ExecutionContext) {
    return { user: await this.authenticator.authenticateOnModuleRoute(context) };
  }
}

/** A signed-in user who also meets the option `stepUpToManage`. */
@Injectable()
export class SteppedUp extends SignedIn {
  static override readonly errors: PasskeyErrorCode[] = [...SignedIn.errors, 'passkey_required'];
  @Inject(AccessChecker) private readonly accessChecker!: AccessChecker;

  override async confirm(found: FoundBy<this>): Promise<FoundBy<this>> {
    await this.accessChecker.requireStepUp(found.user);
    return found;
  }
}

/** A signed-in user who has shown a passkey in the last five minutes. The handler gets that passkey too. */
@Injectable()
export class WithRecentPasskey extends SignedIn {
  static override readonly errors = SteppedUp.errors;
  @Inject(AccessChecker) private readonly accessChecker!: AccessChecker;

  override async confirm(found: FoundBy<this>) {
    return { ...found, recentPasskey: await this.accessChecker.requireRecentPasskey(found.user) };
  }
}
