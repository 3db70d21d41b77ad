import { Controller, HttpCode, Post, Req, Res } from '@nestjs/common';
import { PasskeyCeremonies, type PasskeyRequest, type PasskeyResponse } from 'nestjs-passkey';

/** For `PasskeyModule.forRoot`, beside `authGuards`: one passkey check lasts the app's session. */
export const secondFactor = { login: false, cookie: true, proofTtlMs: 12 * 3_600_000 };

@Controller()
export class SignOutController {
  constructor(private readonly ceremonies: PasskeyCeremonies) {}

  /** Ends the proof too, or the next password login in this browser would need no passkey. */
  @Post('sign-out')
  @HttpCode(204)
  async signOut(
    @Req() request: PasskeyRequest,
    @Res({ passthrough: true }) response: PasskeyResponse,
  ) {
    await this.ceremonies.logout({ request, response });
    // …and end the app's own session.
  }
}
