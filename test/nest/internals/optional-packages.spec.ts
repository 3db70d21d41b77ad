import * as cacheManager from '@nestjs/cache-manager';
import { Controller, Module, Post } from '@nestjs/common';
import { ModulesContainer, NestFactory } from '@nestjs/core';
import { EventEmitter2, EventEmitterModule } from '@nestjs/event-emitter';
import {
  ApiBearerAuth,
  ApiBody,
  ApiOperation,
  ApiResponse,
  ApiTags,
  DocumentBuilder,
  SwaggerModule,
} from '@nestjs/swagger';
import { CACHE_MANAGER, NotCached } from '../../../src/nest/internals/cache-manager.js';
import { findAppEventEmitter } from '../../../src/core/events/internals/event-emitter.js';
import { SwaggerMetadata } from '../../../src/nest/internals/swagger.js';

// If one of these tests fails after an upgrade, a package has changed a name that src/nest/internals/ uses.

async function withModule(metadata, work) {
  @Module(metadata)
  class AppModule {}
  const nest = await NestFactory.create(AppModule, { logger: false });
  try {
    return work(nest);
  } finally {
    await nest.close();
  }
}

it("finds @nestjs/event-emitter's own emitter by the name of its module", () =>
  withModule({ imports: [EventEmitterModule.forRoot()] }, (nest) =>
    expect(findAppEventEmitter(nest.get(ModulesContainer))).toBe(nest.get(EventEmitter2)),
  ));

it("uses @nestjs/cache-manager's injection token and metadata keys", () => {
  class Routes {
    @NotCached() ours() {}
    @cacheManager.CacheKey('key') @cacheManager.CacheTTL(1) theirs() {}
  }
  const keysOn = (handler) => Reflect.getMetadataKeys(handler).sort();
  expect(keysOn(Routes.prototype.ours)).toEqual(keysOn(Routes.prototype.theirs));
  expect(CACHE_MANAGER).toBe(cacheManager.CACHE_MANAGER);
});

it("gives @nestjs/swagger the same document as Swagger's own decorators do", () => {
  const body = { type: 'object', required: ['title'], properties: { title: { type: 'string' } } };

  @Controller('ours')
  class Ours {
    @Post()
    @SwaggerMetadata({
      tag: 'Books',
      summary: 'Add a book',
      needsBearer: true,
      parameters: [],
      body,
      responses: { 204: { description: 'Done' } },
    })
    add() {}
  }

  @Controller('theirs')
  @ApiTags('Books')
  class Theirs {
    @Post()
    @ApiOperation({ summary: 'Add a book' })
    @ApiBearerAuth()
    @ApiBody({ schema: body })
    @ApiResponse({ status: 204, description: 'Done' })
    add() {}
  }

  return withModule({ controllers: [Ours, Theirs] }, (nest) => {
    const { paths } = SwaggerModule.createDocument(nest, new DocumentBuilder().build());
    expect(paths['/ours'].post).toEqual({ ...paths['/theirs'].post, operationId: 'Ours_add' });
  });
});
