import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import { Strategy } from 'passport-custom';
import { setupError } from '../errors/setup-error.js';
import type { PasskeyRequest } from '../request/http-exchange.js';

/** What a guard hands to the strategy. */
export interface StrategyOptions {
  admit?: () => Promise<void>;
}

/** Passport's registry is process-wide, so this holds nothing of any one app. */
@Injectable()
export class PasskeyStrategy extends PassportStrategy(Strategy, 'passkey') {
  constructor() {
    super({ passOptionsToCallback: true });
  }

  async validate(
    request: PasskeyRequest & { authInfo?: unknown },
    { admit }: StrategyOptions,
  ): Promise<unknown[]> {
    if (!admit) throw setupError("use PasskeyGuard in place of AuthGuard('passkey').");
    await admit();
    // AuthGuard overwrites both, so what an earlier guard set is handed back.
    return [request.user, request.authInfo];
  }
}
