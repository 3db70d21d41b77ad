import { fileURLToPath } from 'node:url';
import { Logger, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { AppModule } from './app.module.js';
import { env, port } from './environment.js';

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
await app.listen(port());
new Logger('Example').log(`Open http://localhost:${port()}`);
