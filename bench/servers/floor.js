// What no passkey server on Nest can go below: two routes and one signature.
import { createHash, createPublicKey, verify } from 'node:crypto';
import { Body, Controller, HttpCode, Post, UnauthorizedException } from '@nestjs/common';
import { serveNestApp } from './nest-app.js';
import { decorate } from './serve.js';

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

await serveNestApp({ controllers: [Routes] });
