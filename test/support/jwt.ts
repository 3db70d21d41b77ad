import { Injectable, UnauthorizedException } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';

export const JWT_SECRET = 'the test app signs with this';
export const jwt = new JwtService({ secret: JWT_SECRET });

/** The app's own login. It also reads X-App-Token, so that one request can carry two bearers. */
@Injectable()
export class JwtAuthGuard {
  canActivate(context) {
    const request = context.switchToHttp().getRequest();
    const token = request.headers['x-app-token'] ?? request.headers.authorization?.split(' ')[1];
    let user;
    try {
      user = jwt.verify(token);
    } catch {
      throw new UnauthorizedException();
    }
    request.user = user;
    return true;
  }
}
