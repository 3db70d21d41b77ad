// What no passkey server on Nest and Express can go below: two routes and one signature.
import { createHash, createPublicKey, verify } from 'node:crypto';
import { Body, Controller, HttpCode, Module, Post, UnauthorizedException } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { announce, decorate } from './serve.js';

const key = createPublicKey(process.env.PUBLIC_KEY);

class Routes {
  options() {
    return { challenge: 'AAAAAAAAAAAAAAAAAAAAAA' };
  }

  login({ response }) {
    const [data, clientData, signature] = ['authenticatorData', 'clientDataJSON', 'signature'].map(
      (name) => Buffer.from(response[name], 'base64url'),
    );
    const signed = Buffer.concat([data, createHash('sha256').update(clientData).digest()]);
    if (!verify('sha256', signed, key, signature)) throw new UnauthorizedException();
    return { token: 'none' };
  }
}
Body()(Routes.prototype, 'login', 0);
decorate(Routes, [Controller('api/passkeys')], {
  options: [Post('verify/options'), HttpCode(200)],
  login: [Post('login'), HttpCode(200)],
});

const app = await NestFactory.create(
  decorate(class AppModule {}, [Module({ controllers: [Routes] })]),
  { logger: ['error'] },
);
announce(await app.listen(0, '127.0.0.1'));
