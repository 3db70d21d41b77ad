import { Controller, Delete, HttpCode, Param, Post, Req, Res } from '@nestjs/common';
import {
  PasskeyCeremonies,
  PasskeyService,
  PasskeyUser,
  RequirePasskey,
  SkipPasskey,
  type PasskeyRequest,
  type PasskeyResponse,
} from 'nestjs-passkey';
import type { User } from './user.entity.js';

/** Options for `PasskeyModule.forRoot`, which make room for the controller below. */
export const replacedRoutes = { omitRoutes: ['POST /login', 'DELETE /:id'] };

@Controller('api/passkeys')
export class ReplacedRoutesController {
  constructor(
    private readonly ceremonies: PasskeyCeremonies<User>,
    private readonly passkeys: PasskeyService,
  ) {}

  /** Unlike the module's route, this one always remembers the user, and tells which passkey they used. */
  @Post('login')
  @HttpCode(200)
  @SkipPasskey()
  login(@Req() request: PasskeyRequest, @Res({ passthrough: true }) response: PasskeyResponse) {
    return this.ceremonies.protect({ request, response }, async () => {
      const choices = { request, response, remember: true };
      const { user, passkey } = await this.ceremonies.finishLogin(request.body, choices);
      // This app uses cookie mode. Without it, add the `token` that `finishLogin` returns.
      return { user: { id: user.id, name: user.name }, signed_in_with: passkey.label };
    });
  }

  /**
   * Unlike the module's route, this one also signs the user out everywhere. It lets a user delete their
   * last passkey, so it is for an app whose users have another way in.
   */
  @Delete(':id')
  @HttpCode(204)
  // This is the step-up that `stepUpToManage` asks for by default.
  @RequirePasskey({ ifEnrolled: true, maxAgeMs: 300_000 })
  remove(
    @PasskeyUser() user: User,
    @Param('id') id: string,
    @Req() request: PasskeyRequest,
    @Res({ passthrough: true }) response: PasskeyResponse,
  ) {
    return this.ceremonies.protect({ request, response }, async () => {
      await this.passkeys.remove(user, id);
      await this.passkeys.revokeSessions(user);
    });
  }
}
