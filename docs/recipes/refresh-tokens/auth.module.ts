import {
  Body,
  Controller,
  HttpCode,
  Injectable,
  Module,
  Post,
  UnauthorizedException,
} from '@nestjs/common';
import { JwtModule } from '@nestjs/jwt';
import { AuthGuard, PassportStrategy } from '@nestjs/passport';
import { PasskeyService } from 'nestjs-passkey';
import passportJwt from 'passport-jwt';
import { AuthService } from './auth.service.js';

const asText = { transform: (value: unknown) => (typeof value === 'string' ? value : '') };
const jwtSecret = () => process.env.JWT_SECRET ?? '';

@Injectable()
class JwtStrategy extends PassportStrategy(passportJwt.Strategy) {
  constructor() {
    const jwtFromRequest = passportJwt.ExtractJwt.fromAuthHeaderAsBearerToken();
    super({ jwtFromRequest, secretOrKey: jwtSecret() });
  }

  validate({ sub, role, passkey }: Record<string, unknown>) {
    return { id: sub, role, passkey };
  }
}

export class JwtAuthGuard extends AuthGuard('jwt') {}

@Controller('auth')
class AuthController {
  constructor(
    private readonly auth: AuthService,
    private readonly passkeys: PasskeyService,
  ) {}

  @Post('login')
  @HttpCode(200)
  async login(@Body('email', asText) email: string, @Body('password', asText) password: string) {
    return this.auth.issueTokens(await this.auth.checkPassword(email, password));
  }

  @Post('refresh')
  @HttpCode(200)
  async refresh(@Body('refreshToken', asText) refreshToken: string) {
    const { user, passkey } = await this.auth.spendRefreshToken(refreshToken);
    if (passkey && !(await this.passkeys.isSessionValid(passkey)))
      throw new UnauthorizedException();
    return this.auth.issueTokens(user, { passkey });
  }

  @Post('logout')
  @HttpCode(204)
  async logout(@Body('refreshToken', asText) refreshToken: string) {
    await this.auth.spendRefreshToken(refreshToken);
  }
}

@Module({
  imports: [
    JwtModule.registerAsync({
      useFactory: () => ({ secret: jwtSecret(), signOptions: { expiresIn: '15m' } }),
    }),
  ],
  controllers: [AuthController],
  providers: [AuthService, JwtStrategy],
  exports: [AuthService],
})
export class AuthModule {}
