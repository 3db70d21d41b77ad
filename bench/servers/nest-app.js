import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { announce, decorate } from './serve.js';

/** Starts an app with this root module, on Express or on the `ADAPTER` "fastify". */
export async function serveNestApp(metadata, configure) {
  const AppModule = decorate(class AppModule {}, [Module(metadata)]);
  const adapter = process.env.ADAPTER === 'fastify' ? [new FastifyAdapter()] : [];
  const app = await NestFactory.create(AppModule, ...adapter, { logger: ['error'] });
  await configure?.(app);
  announce(await app.listen(0, '127.0.0.1'));
}
