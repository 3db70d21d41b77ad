import {
  Controller,
  Get,
  Injectable,
  Module,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import {
  PasskeyModule,
  passkeyOptionsFromEnv,
  RequirePasskey,
  type PasskeySession,
} from 'nestjs-passkey';
import { AuthModule, JwtAuthGuard } from './auth.module.js';
import { AuthService } from './auth.service.js';
import { RefreshToken, User } from './entities.js';

@Injectable()
class AdminGuard implements CanActivate {
  canActivate(context: ExecutionContext) {
    return context.switchToHttp().getRequest<{ user: { role: string } }>().user.role === 'admin';
  }
}

@Controller()
@UseGuards(JwtAuthGuard)
class ShopController {
  @Get('profile')
  profile() {
    return {};
  }

  @RequirePasskey({ when: (user: User) => user.role === 'admin' })
  @Get('orders')
  orders() {
    return [];
  }

  @RequirePasskey({ maxAgeMs: 300_000 })
  @UseGuards(AdminGuard)
  @Get('admin/payouts')
  payouts() {
    return [];
  }
}

/** An app with access tokens, rotating refresh tokens and roles, to which passkeys have been added. */
@Module({
  imports: [
    TypeOrmModule.forRootAsync({
      useFactory: () => ({
        type: 'mysql',
        url: process.env.DATABASE_URL,
        entities: [User, RefreshToken],
        autoLoadEntities: true,
        synchronize: true,
      }),
    }),
    AuthModule,
    PasskeyModule.forRootAsync<User>({
      users: { entity: User, name: (user) => `${user.firstName} ${user.lastName}` },
      authGuards: [JwtAuthGuard],
      prefix: 'passkeys',
      imports: [AuthModule],
      inject: [AuthService],
      useFactory: (auth: AuthService) => ({
        ...passkeyOptionsFromEnv(),
        loginResponse: (_body, { user, session }) => auth.issueTokens(user, { passkey: session }),
        sessionFromLogin: (requestUser: { passkey?: PasskeySession }) => requestUser.passkey,
      }),
    }),
  ],
  controllers: [ShopController],
})
export class AppModule {}
