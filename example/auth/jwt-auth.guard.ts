import {
  Injectable,
  UnauthorizedException,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import type { PasskeyRequest } from 'nestjs-passkey';
import { DataSource, Not } from 'typeorm';
import { User } from '../user.entity.js';

@Injectable()
export class JwtAuthGuard implements CanActivate {
  constructor(
    private readonly jwt: JwtService,
    private readonly dataSource: DataSource,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<PasskeyRequest>();
    const token = request.headers.authorization?.replace(/^bearer\s+/i, '') ?? '';
    const { sub } = await this.jwt.verifyAsync<{ sub: string }>(token).catch(() => {
      throw new UnauthorizedException();
    });
    // The JWT came from a password, and ends when PasswordRemover removes that password.
    const users = this.dataSource.getRepository(User);
    if (!(await users.existsBy({ id: Number(sub), passwordHash: Not('') })))
      throw new UnauthorizedException();
    request.user = { id: sub };
    return true;
  }
}
