import { Injectable } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import type { PasskeySession, PasskeySessions } from 'nestjs-passkey';

/**
 * Makes `/login` return the app's own JWT, which both the app's guard and `PasskeyGuard` accept.
 * Pass this class in the `sessions` option.
 */
@Injectable()
export class JwtSessions implements PasskeySessions {
  constructor(private readonly jwt: JwtService) {}

  issue(passkey: PasskeySession) {
    const expiresIn = Math.ceil((passkey.expiresAt - Date.now()) / 1000);
    return this.jwt.signAsync({ sub: passkey.userId, passkey }, { expiresIn });
  }

  async resolve(token = '') {
    const claims = await this.jwt
      .verifyAsync<{ passkey?: PasskeySession }>(token)
      .catch(() => undefined);
    return claims?.passkey;
  }

  /**
   * Logout cannot revoke a JWT. After `PasskeyService.revokeSessions`, `PasskeyGuard` and the
   * module's routes refuse the JWT, but the app's own guard accepts it until it expires.
   */
  async revoke() {}
}
