import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { PasskeyModule, runMigrations } from 'nestjs-passkey';
import { AutofillModule } from 'nestjs-passkey/autofill';
import { DataSource } from 'typeorm';
import { AccountController } from './account.controller.js';
import { AuthModule } from './auth/auth.module.js';
import { JwtAuthGuard } from './auth/jwt-auth.guard.js';
import { CheckoutController } from './checkout.controller.js';
import { databaseOptions } from './database.js';
import { passkeyOptions } from './environment.js';
import { Mailer } from './mailer.js';
import { PasswordlessSignUp } from './passkey-sign-up.js';
import { PasswordRemover } from './password-remover.js';
import { RedisModule, SharedRedis } from './redis.module.js';
import { User } from './user.entity.js';

@Module({
  imports: [
    TypeOrmModule.forRootAsync({
      useFactory: databaseOptions,
      dataSourceFactory: () => runMigrations(new DataSource(databaseOptions())),
    }),
    AuthModule,
    TypeOrmModule.forFeature([User]),
    PasskeyModule.forRootAsync({
      imports: [AuthModule, RedisModule],
      users: User,
      authGuards: [JwtAuthGuard],
      signUp: PasswordlessSignUp,
      signUpCode: true,
      changeEmail: true,
      deleteAccount: true,
      hooks: PasswordRemover,
      mailer: Mailer,
      recovery: { email: true, codes: true },
      sessionRoutes: true,
      inject: [SharedRedis],
      useFactory: ({ client: redis }: SharedRedis) => {
        const { rateLimit = {}, ...options } = passkeyOptions();
        return {
          ...options,
          rateLimit: rateLimit && { ...rateLimit, redis },
          enrollUrl: '/enroll.html',
          confirmEmailUrl: '/confirm-email.html',
          isActive: (user: User) => !user.banned,
        };
      },
    }),
    AutofillModule.forRootAsync({
      // A real app gives these keys a variable of their own: they must outlive every rotation.
      useFactory: () => ({ keys: [passkeyOptions().secret].flat() }),
    }),
  ],
  controllers: [AccountController, CheckoutController],
})
export class AppModule {}
