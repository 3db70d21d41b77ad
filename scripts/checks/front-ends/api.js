import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { TypeOrmModule } from '@nestjs/typeorm';
import { HasPasskeys, PasskeyModule } from 'nestjs-passkey';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { blocksUnder } from '../snippets.js';

const ADAPTERS = { Express: ExpressAdapter, Fastify: FastifyAdapter };

// JavaScript has no decorators, so this calls them as functions.
class User {}
PrimaryGeneratedColumn()(User.prototype, 'id');
Column('varchar')(User.prototype, 'name');
Column('varchar', { unique: true })(User.prototype, 'email');
HasPasskeys()(User.prototype, 'passkeys');
Entity()(User);

/** Starts an app of the built server package, with the manual's CORS settings for the front end's origin. */
export async function startApi({ platform, cookie, frontEndOrigin }) {
  class AppModule {}
  Module({
    imports: [
      TypeOrmModule.forRoot({
        type: 'better-sqlite3',
        database: ':memory:',
        entities: [User],
        autoLoadEntities: true,
        synchronize: true,
      }),
      PasskeyModule.forRoot({
        relyingParty: { name: 'Acme', origins: [frontEndOrigin] },
        secret: randomBytes(32).toString('base64'),
        users: User,
        signUp: true,
        recovery: { codes: true },
        cookie,
      }),
    ],
  })(AppModule);
  const app = await NestFactory.create(AppModule, new ADAPTERS[platform](), {
    logger: ['error'],
    forceCloseConnections: true,
  });

  const [cors] = blocksUnder('docs/integrations/client-package.md', 'CORS', 'ts');
  assert.match(cors, /https:\/\/app\.example\.com/);
  new Function('app', cors.replace('https://app.example.com', frontEndOrigin))(app);

  await app.listen(0, '127.0.0.1');
  return {
    origin: `http://localhost:${app.getHttpServer().address().port}`,
    close: () => app.close(),
  };
}
