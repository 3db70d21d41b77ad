import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import { Strategy } from 'passport-custom';
import { setupError } from '../errors/setup-error.js';
import type { PasskeyRequest } from '../request/http-exchange.js';

/** What `PasskeyGuard` passes to the strategy. */
export interface StrategyOptions {
  /** This function throws if the request may not pass. It returns what Nest is to assign as the user. */
  checkAccess?: () => Promise<unknown>;
}

/**
 * The Passport strategy behind `PasskeyGuard`. It has no logic and no services of its own, because Passport
 * keeps one strategy for each name in the whole process, which may run several apps. Each guard passes in its
 * own app's check.
 */
@Injectable()
export class PasskeyStrategy extends PassportStrategy(Strategy, 'passkey') {
  constructor() {
    super({ passOptionsToCallback: true });
  }

  async validate(
    request: PasskeyRequest & { authInfo?: unknown },
    { checkAccess }: StrategyOptions,
  ): Promise<unknown[]> {
    if (!checkAccess) throw setupError("use PasskeyGuard in place of AuthGuard('passkey').");
    // Nest assigns the second value to `request.authInfo`. Returning its current value changes nothing.
    return [await checkAccess(), request.authInfo];
  }
}
