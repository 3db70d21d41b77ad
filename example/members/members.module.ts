import { Module, type DynamicModule } from '@nestjs/common';
import { PasskeyModule } from 'nestjs-passkey';
import { DataSource } from 'typeorm';
import { passkeyOptions } from '../environment.js';
import { Mailer } from '../mailer.js';
import { RedisModule, SharedRedis } from '../redis.module.js';
import { Member } from './member.entity.js';
import { MembersController } from './members.controller.js';

/** A second realm, whose accounts need no front-end code: they use the ready-made pages and a cookie. */
@Module({
  imports: [
    PasskeyModule.forRootAsync({
      imports: [RedisModule],
      realm: 'members',
      prefix: 'members/passkeys',
      users: Member,
      signUp: true,
      signUpCode: true,
      changeEmail: true,
      deleteAccount: true,
      mailer: Mailer,
      recovery: { email: true, codes: true },
      sessionRoutes: true,
      pages: { afterLogin: '/members', afterLogout: '/', termsUrl: '/terms.html' },
      inject: [SharedRedis],
      useFactory: ({ client: redis }: SharedRedis) => {
        const { rateLimit = {}, relyingParty, ...options } = passkeyOptions();
        return {
          ...options,
          rateLimit: rateLimit && { ...rateLimit, redis },
          relyingParty: { ...relyingParty, name: "Members' area" },
          cookie: true,
        };
      },
    }),
  ],
  controllers: [MembersController],
})
export class MembersModule {
  /** Lets this module run as an app of its own, on the database connection of another. */
  static using(dataSource: DataSource): DynamicModule {
    const providers = [{ provide: DataSource, useValue: dataSource }];
    return { module: MembersModule, global: true, providers, exports: providers };
  }
}
