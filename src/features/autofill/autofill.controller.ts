import {
  Inject,
  Injectable,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import type { PasskeyErrorCode } from '../../core/errors/error-codes.js';
import { exchangeOf } from '../../nest/guard/execution-context.js';
import { PasskeyGuard } from '../../nest/guard/passkey.guard.js';
import { undefinedIfRefused } from '../../core/errors/passkey.error.js';
import { bodyIsNotJson } from '../../nest/routing/read-body.js';
import { Caller, SteppedUp, type UserRequest } from '../../nest/routing/callers.js';
import { Route } from '../../nest/routing/route.decorator.js';
import { object, TEXT } from '../../nest/routing/schema.js';
import { RateLimitService } from '../../core/rate-limit/rate-limit.service.js';
import type { SignedInUser } from '../../core/sessions/authentication-result.js';
import { AutofillService } from './autofill.service.js';
import { AUTOFILL_SETTINGS, type AutofillSettings } from './options.js';
import { ProfileDto } from './profile.js';
import { ProfileRepository } from './profile.repository.js';
import { SuggestionBuilder, type AutofillSuggestions } from './suggestion-builder.js';

/** The rate limit is a guard, so that it also counts the requests that `PasskeyGuard` refuses. */
@Injectable()
class AutofillRateLimitGuard implements CanActivate {
  constructor(
    private readonly rateLimits: RateLimitService,
    @Inject(AUTOFILL_SETTINGS) private readonly settings: AutofillSettings,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    await this.rateLimits.countByAddress('autofill', exchangeOf(context), this.settings.perMinute);
    return true;
  }
}

/** Finds the user if one is signed in, and lets guests in too. */
@Injectable()
class UserOrGuest extends Caller {
  static readonly errors: PasskeyErrorCode[] = ['rate_limited'];

  async identify(context: ExecutionContext) {
    return {
      user: await this.authenticator.authenticateOnAppRoute(context).catch(undefinedIfRefused),
    };
  }
}

/** The user whom `PasskeyGuard` has let in before. */
@Injectable()
class GuardedUser extends Caller {
  static readonly errors: PasskeyErrorCode[] = [...SteppedUp.errors, 'rate_limited'];

  async identify(context: ExecutionContext) {
    return { user: await this.authenticator.authenticateOnAppRoute(context) };
  }
}

const SUGGESTIONS = object({
  name: TEXT,
  email: TEXT,
  address: TEXT,
  phone: TEXT,
  'preferred_payment?': TEXT,
});

@Injectable()
export class AutofillController {
  constructor(
    private readonly profiles: ProfileRepository,
    private readonly suggestionBuilder: SuggestionBuilder,
    private readonly autofill: AutofillService,
  ) {}

  @UseGuards(AutofillRateLimitGuard, PasskeyGuard)
  @Route('GET /suggestions', {
    summary: 'Get what to fill a form with',
    caller: UserOrGuest,
    atAnySite: true,
    needsBearer: true,
    errors: SteppedUp.errors,
    answer: SUGGESTIONS,
  })
  suggestions({ user }: { user?: SignedInUser }): Promise<AutofillSuggestions> {
    return this.suggestionsFor(user);
  }

  @UseGuards(AutofillRateLimitGuard)
  @Route('GET /fallback', {
    summary: "The same, or a guest's without a passkey check",
    caller: UserOrGuest,
    atAnySite: true,
    answer: SUGGESTIONS,
  })
  fallback({ user }: { user?: SignedInUser }): Promise<AutofillSuggestions> {
    return this.suggestionsFor(user);
  }

  @UseGuards(AutofillRateLimitGuard, PasskeyGuard)
  @Route('PUT /profile', {
    summary: 'Replace the saved details',
    caller: GuardedUser,
    body: ProfileDto,
    answer: SUGGESTIONS,
  })
  save({ user, request, body }: UserRequest<ProfileDto>): Promise<AutofillSuggestions> {
    // Without this check, a request that has no body would clear every field.
    if (request.body === undefined) throw bodyIsNotJson();
    return this.autofill.saveProfile(user.account.id, body);
  }

  @UseGuards(AutofillRateLimitGuard, PasskeyGuard)
  @Route('DELETE /profile', {
    summary: 'Delete the details and the purchases',
    caller: GuardedUser,
  })
  remove({ user }: UserRequest): Promise<void> {
    return this.autofill.deleteProfile(user.account.id);
  }

  private async suggestionsFor(user: SignedInUser | undefined): Promise<AutofillSuggestions> {
    // A confirmation is good only for its own request, so it does not count here.
    const tokenOrProof = user?.tokensAndProofs.find(({ requestDigest }) => !requestDigest);
    if (!tokenOrProof) return { name: 'Guest', email: '', address: '', phone: '' };
    const { account, passkey } = tokenOrProof;
    return this.suggestionBuilder.build(
      await this.profiles.read(account.id, passkey.stamp),
      account,
    );
  }
}
