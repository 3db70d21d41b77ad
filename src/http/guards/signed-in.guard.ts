import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { withBearerChallenge } from '../../guard/www-authenticate.js';
import { Visitors } from '../../guard/request-authenticator.js';

/** Lets in a user who has a token, or whom one of `authGuards` lets in. */
@Injectable()
export class SignedInGuard implements CanActivate {
  constructor(private readonly visitors: Visitors) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    await withBearerChallenge(context, () => this.visitors.signedIn(context));
    return true;
  }
}
