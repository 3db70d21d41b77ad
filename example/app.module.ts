import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { PasskeyModule, passkeyOptionsFromEnv } from 'nestjs-passkey';
import { AccountController } from './account.controller.js';
import { AuthModule } from './auth/auth.module.js';
import { JwtAuthGuard } from './auth/jwt-auth.guard.js';
import { databaseOptions } from './database.js';
import { env, port, secret } from './environment.js';
import { User } from './user.entity.js';

@Module({
  imports: [
    TypeOrmModule.forRootAsync({
      useFactory: () => ({ ...databaseOptions(), migrationsRun: true }),
    }),
    AuthModule,
    PasskeyModule.forRootAsync({
      imports: [AuthModule],
      users: User,
      authGuards: [JwtAuthGuard],
      useFactory: () =>
        passkeyOptionsFromEnv({
          PASSKEY_RP_NAME: 'Passkey example',
          PASSKEY_ORIGINS: `http://localhost:${port()}`,
          ...env,
          PASSKEY_SECRET: secret(),
        }),
    }),
  ],
  controllers: [AccountController],
})
export class AppModule {}
