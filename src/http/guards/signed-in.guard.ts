import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { RequestAuthenticator } from '../../guard/request-authenticator.js';
import { RequestObserver } from '../../guard/request-observer.js';
import { withWwwAuthenticate } from '../../guard/www-authenticate.js';

/** Lets in a user who has a token, or whom one of `authGuards` lets in. */
@Injectable()
export class SignedInGuard implements CanActivate {
  constructor(
    private readonly authenticator: RequestAuthenticator,
    private readonly observer: RequestObserver,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    await withWwwAuthenticate(context, () =>
      this.observer.observe(context, () => this.authenticator.authenticateOnModuleRoute(context)),
    );
    return true;
  }
}
