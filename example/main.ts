import { fileURLToPath } from 'node:url';
import { Logger, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { DataSource } from 'typeorm';
import { AppModule } from './app.module.js';
import { env, port } from './environment.js';
import { MembersModule } from './members/members.module.js';

// Nest types its options as a class, but expects a plain object.
// eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment
const app = await NestFactory.create<NestExpressApplication>(AppModule, {
  // Without this, Ctrl+C waits for the spare connections of an open browser. It also cuts running requests.
  forceCloseConnections: true,
});
// The rate limits count by IP address. Without this, all users behind a proxy would share one count.
app.set('trust proxy', env.TRUST_PROXY ?? false);
app.useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true }));
app.useStaticAssets(fileURLToPath(new URL('../public', import.meta.url)));
const api = new DocumentBuilder().setTitle('Passkey example').addBearerAuth().build();
SwaggerModule.setup('docs', app, () => SwaggerModule.createDocument(app, api));
app.enableShutdownHooks();

// Most apps import a second realm into AppModule. That would change an error code that this app's clients know,
// `unknown_credential`, so the realm runs as a second app on the same port. Leave the client's `signals` off
// then, or it deletes a member's passkey that is tried at the first app. See docs/guides/separate-users-and-admins.md.
const members = await NestFactory.create<NestExpressApplication>(
  MembersModule.using(app.get(DataSource)),
);
members.set('trust proxy', env.TRUST_PROXY ?? false);
await members.enableShutdownHooks().init();
app.getHttpAdapter().getInstance().all('/members{/*path}', members.getHttpAdapter().getInstance());

await app.listen(port());
new Logger('Example').log(`Open http://localhost:${port()}`);
