import type { ServerResponse } from 'node:http';
import {
  Body,
  ConflictException,
  Controller,
  ForbiddenException,
  HttpCode,
  HttpException,
  Ip,
  Post,
  Res,
  UnauthorizedException,
} from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { User } from '../user.entity.js';
import { LoginDto, SignupDto } from './auth.dto.js';
import { PasswordLimit } from './password-limit.service.js';
import { hashPassword, isPassword } from './passwords.js';

/** The app's own password login. Nothing here knows about passkeys. */
@Controller('auth')
export class AuthController {
  constructor(
    @InjectRepository(User) private readonly users: Repository<User>,
    private readonly jwt: JwtService,
    private readonly limit: PasswordLimit,
  ) {}

  @Post('signup')
  @HttpCode(200)
  async signup(@Body() { name, email, password }: SignupDto) {
    const user = this.users.create({
      name,
      email,
      passwordHash: await hashPassword(password),
      banned: false,
    });
    try {
      await this.users.insert(user);
    } catch (error) {
      throw (await this.users.existsBy({ email }))
        ? new ConflictException('This email already has an account.')
        : error;
    }
    return this.tokenFor(user);
  }

  @Post('login')
  @HttpCode(200)
  async login(
    @Body() { email, password }: LoginDto,
    @Ip() ip: string,
    @Res({ passthrough: true }) response: ServerResponse,
  ) {
    const seconds = await this.limit.count(ip, email);
    if (seconds > 0) {
      response.setHeader('Retry-After', seconds);
      throw new HttpException('Too many attempts. Wait a minute, or use a passkey.', 429);
    }
    const user = await this.users.findOne({
      where: { email },
      select: { id: true, name: true, passwordHash: true, banned: true },
    });
    if (!(await isPassword(password, user?.passwordHash)) || !user)
      throw new UnauthorizedException('Wrong email or password.');
    await this.limit.takeBack(ip, email);
    if (user.banned) throw new ForbiddenException('This account is banned.');
    return this.tokenFor(user);
  }

  private async tokenFor({ id, name }: User) {
    return { token: await this.jwt.signAsync({ sub: String(id) }), user: { name } };
  }
}
