// This runs as a process of its own, on the built package.
import { Controller, Get, Module, Post, UseGuards } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { TypeOrmModule } from '@nestjs/typeorm';
import { PasskeyGuard, PasskeyModule, RequirePasskey } from 'nestjs-passkey';
import { AppAttestGuard } from 'nestjs-passkey/app-attest';
import { byPath, byUrl, ownCache } from '../support/caches.js';
import { optionalModules } from '../support/everything.js';
import { JwtAuthGuard } from '../support/jwt.js';

class Directory {
  findById = (id) => ({ id, name: 'User', email: `${id}@acme.example` });
  findByEmail = (email) => (email.startsWith('user') ? this.create({ email }) : undefined);
  create = ({ email }) => this.findById(email.split('@')[0]);
}

@Controller()
class AppController {
  @UseGuards(PasskeyGuard) @Get('page') page() {}
  @RequirePasskey({ confirm: true }) @Post('transfers') transfer() {}
  @UseGuards(AppAttestGuard) @Post('scores') score() {}
}

const site = { origins: ['https://acme.example'], iosApps: ['ABCDE12345.com.acme.app'] };

@Module({
  imports: [
    TypeOrmModule.forRoot({
      type: 'better-sqlite3',
      database: ':memory:',
      autoLoadEntities: true,
      synchronize: true,
    }),
    PasskeyModule.forRoot({
      relyingParty: ({ hostname }) => (hostname === 'localhost' ? site : undefined),
      secret: 'a secret of thirty-two characters or more',
      users: Directory,
      authGuards: [JwtAuthGuard],
      signUp: Directory,
      mailer: { send: ({ to, link }) => link && console.log(to, link) },
      recovery: { email: true, codes: true },
      sessionRoutes: true,
      cookie: true,
      pages: true,
      rateLimit: { failedAttempts: 2 },
    }),
    ...optionalModules({}, process.env.TEST_ROOT),
  ],
  controllers: [AppController],
})
class AppModule {}

const app = await NestFactory.create(AppModule, new FastifyAdapter({ bodyLimit: 16_384 }), {
  rawBody: true,
  logger: ['error'],
});
const Cache = ownCache((request) => (request.headers['x-by-path'] ? byPath : byUrl)(request));
app.useGlobalInterceptors(new Cache());
await app.setGlobalPrefix('shop').listen(process.env.PORT, '127.0.0.1');
console.log('Open http');
