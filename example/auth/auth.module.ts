import { createHmac } from 'node:crypto';
import { Module } from '@nestjs/common';
import { JwtModule } from '@nestjs/jwt';
import { TypeOrmModule } from '@nestjs/typeorm';
import { secret } from '../environment.js';
import { RedisModule } from '../redis.module.js';
import { User } from '../user.entity.js';
import { AuthController } from './auth.controller.js';
import { PasswordLimit } from './password-limit.service.js';

@Module({
  imports: [
    TypeOrmModule.forFeature([User]),
    RedisModule,
    JwtModule.registerAsync({
      useFactory: () => ({
        // A key of its own, derived so that the example needs only one secret.
        secret: createHmac('sha256', secret()).update('example jwt').digest('hex'),
        signOptions: { expiresIn: '12h' },
      }),
    }),
  ],
  controllers: [AuthController],
  providers: [PasswordLimit],
  exports: [JwtModule],
})
export class AuthModule {}
