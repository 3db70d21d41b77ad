import { Controller, HttpCode, Post, Req, Res } from '@nestjs/common';
import { PasskeyCeremonies, type PasskeyRequest, type PasskeyResponse } from 'nestjs-passkey';

/**
 * Options for `PasskeyModule.forRoot`, to use together with `authGuards`. After the app's own login,
 * the user uses a passkey once, and a cookie keeps the proof of that for 12 hours. Set `proofTtlMs`
 * to the lifetime of the app's session.
 */
export const secondFactor = { login: false, cookie: true, proofTtlMs: 12 * 3_600_000 };

@Controller()
export class SignOutController {
  constructor(private readonly ceremonies: PasskeyCeremonies) {}

  /**
   * Ends the proof as well as the app's session. Otherwise, the next password login of this user in
   * this browser would need no passkey.
   */
  @Post('sign-out')
  @HttpCode(204)
  async signOut(
    @Req() request: PasskeyRequest,
    @Res({ passthrough: true }) response: PasskeyResponse,
  ) {
    await this.ceremonies.logout({ request, response });
    // End the app's own session here.
  }
}
