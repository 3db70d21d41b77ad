import { createHash, randomBytes, scryptSync, timingSafeEqual } from 'node:crypto';
import { Injectable, UnauthorizedException } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import type { PasskeySession } from 'nestjs-passkey';
import { DataSource } from 'typeorm';
import { RefreshToken, User } from './entities.js';

export function hashPassword(password: string, salt = randomBytes(16).toString('hex')): string {
  return `${salt}:${scryptSync(password, salt, 32).toString('hex')}`;
}

const hashOf = (token: string) => createHash('sha256').update(token).digest('hex');

/** The app's own login. It knows nothing of passkeys, but copies `passkey` into both tokens. */
@Injectable()
export class AuthService {
  constructor(
    private readonly dataSource: DataSource,
    private readonly jwt: JwtService,
  ) {}

  async issueTokens(user: User, { passkey }: { passkey?: PasskeySession | null } = {}) {
    const refreshToken = randomBytes(32).toString('base64url');
    await this.dataSource.manager.save(RefreshToken, { hash: hashOf(refreshToken), user, passkey });
    const token = await this.jwt.signAsync({ sub: user.id, role: user.role, passkey });
    return { token, refreshToken };
  }

  async checkPassword(email: string, password: string): Promise<User> {
    const select = { id: true, role: true, passwordHash: true };
    const user = await this.dataSource.manager.findOne(User, { where: { email }, select });
    const stored = user?.passwordHash ?? `${'0'.repeat(32)}:${'0'.repeat(64)}`;
    const given = hashPassword(password, stored.split(':')[0]);
    if (user && timingSafeEqual(Buffer.from(given), Buffer.from(stored))) return user;
    throw new UnauthorizedException();
  }

  async spendRefreshToken(token: string): Promise<RefreshToken> {
    const where = { hash: hashOf(token) };
    const login = await this.dataSource.manager.findOneBy(RefreshToken, where);
    if (login && (await this.dataSource.manager.delete(RefreshToken, where)).affected) return login;
    throw new UnauthorizedException();
  }
}
