import { Injectable } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import type { PasskeySession, PasskeySessions } from 'nestjs-passkey';

/** `/login` answers with the app's own JWT, which both its guard and PasskeyGuard take. */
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

  /** A JWT cannot be taken back at logout. `revokeSessions` ends it, except for the app's own guard. */
  async revoke() {}
}
