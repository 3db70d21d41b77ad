// This runs as a process of its own, on the built package.
import { Controller, Delete, Inject, Module, Post, Req, Res } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { TypeOrmModule } from '@nestjs/typeorm';
import { PasskeyCeremonies, PasskeyModule } from 'nestjs-passkey';
import { jwt, JwtAuthGuard } from '../support/jwt.js';

class Directory {
  findById = (id) => ({ id, name: 'User', email: `${id}@acme.example` });
  findByEmail = (email) => this.findById(email.split('@')[0]);
}

@Controller('api/passkeys')
class Replacements {
  @Inject(PasskeyCeremonies) ceremonies;

  @Post('logout') logout(@Req() request, @Res({ passthrough: true }) response) {
    return this.ceremonies.protect({ request, response }, () => ({ own: 'logout' }));
  }

  @Delete('sessions') endSessions() {
    return { own: 'sessions' };
  }
}

@Module({
  imports: [
    TypeOrmModule.forRoot({
      type: 'better-sqlite3',
      database: ':memory:',
      autoLoadEntities: true,
      synchronize: true,
    }),
    PasskeyModule.forRoot({
      relyingParty: { origins: ['https://acme.example'] },
      secret: 'a secret of thirty-two characters or more',
      users: Directory,
      authGuards: [JwtAuthGuard],
      cookie: true,
      sessionRoutes: true,
      omitRoutes: ['POST /logout', 'DELETE /sessions'],
      rateLimit: { key: ({ headers }) => headers['x-key'], perMinutePerKey: 1 },
      passwordFallback: {
        verify: (password) => password === 'right',
        login: ({ id }) => ({ token: jwt.sign({ id }) }),
        refusalMs: 1,
      },
      registerResponse: (body, { user }) => ({ ...body, owner: user.id }),
      updateResponse: () => undefined,
      deleteResponse: ({ passkey }) => ({ deleted: passkey.label }),
    }),
  ],
  controllers: [Replacements],
})
class AppModule {}

const app = await NestFactory.create(AppModule, new FastifyAdapter(), { logger: ['error'] });
await app.listen(process.env.PORT, '127.0.0.1');
console.log('Open http');
