import {
  Controller,
  Get,
  Global,
  Injectable,
  Module,
  Post,
  RequestMethod,
  UseGuards,
  Version,
  VersioningType,
} from '@nestjs/common';
import { ApplicationConfig, ModulesContainer, NestFactory, RouterModule } from '@nestjs/core';
import {
  declaredOnModule,
  globalModulesExporting,
  guardsOn,
  handlersOf,
  httpMethodOf,
} from '../../../src/nest/internals/metadata.js';
import { routesOf } from '../../../src/nest/internals/route-paths.js';

// If one of these tests fails after an upgrade, Nest has changed something that src/nest/internals/ reads.

class OpenGuard {
  canActivate = () => true;
}

@Controller('shelf')
@UseGuards(OpenGuard)
class ShelfController {
  @Get('books') list() {}
  @Version(['2', '3']) @UseGuards(OpenGuard) @Post('books') add() {}
  notARoute() {}
}

@Injectable()
class Catalogue {
  constructor(
    readonly config: ApplicationConfig,
    readonly modules: ModulesContainer,
  ) {}
}

@Global()
@Module({ controllers: [ShelfController], providers: [Catalogue], exports: [Catalogue] })
class ShelfModule {}

@Module({
  imports: [ShelfModule, RouterModule.register([{ path: 'library', module: ShelfModule }])],
})
class AppModule {}

describe("Nest's metadata", () => {
  const { list, add } = ShelfController.prototype;

  it('lists the guards of @UseGuards()', () =>
    expect([ShelfController, add, list].map(guardsOn)).toEqual([[OpenGuard], [OpenGuard], []]));

  it('tells the handlers of a controller, and their HTTP methods', () =>
    expect(
      handlersOf(ShelfController).map(([name, handler]) => [name, httpMethodOf(handler)]),
    ).toEqual([
      ['list', RequestMethod.GET],
      ['add', RequestMethod.POST],
    ]));

  it('holds the imports and exports of @Module()', () => {
    expect(declaredOnModule(ShelfModule, 'exports')).toEqual([Catalogue]);
    expect(declaredOnModule(AppModule, 'imports')).toContain(ShelfModule);
  });
});

describe('a running Nest app', () => {
  let nest;
  beforeAll(async () => {
    nest = await NestFactory.create(AppModule, { logger: false });
    nest.setGlobalPrefix('api').enableVersioning({ type: VersioningType.URI, defaultVersion: '1' });
    await nest.listen(0, '127.0.0.1');
  });
  afterAll(() => nest.close());

  it('serves each route at the path that RoutePathFactory gives', async () => {
    const routes = routesOf(ShelfController, ShelfModule, nest.get(Catalogue));
    const served = [];
    for (const { method, path } of routes)
      served.push([method, path, (await fetch((await nest.getUrl()) + path, { method })).status]);
    expect(served).toEqual([
      ['GET', '/api/v1/library/shelf/books', 200],
      ['POST', '/api/v2/library/shelf/books', 201],
      ['POST', '/api/v3/library/shelf/books', 201],
    ]);
  });

  it('tells which global module exports a class', () => {
    const { modules } = nest.get(Catalogue);
    expect([Catalogue, OpenGuard].map((type) => globalModulesExporting(type, modules))).toEqual([
      ['ShelfModule'],
      [],
    ]);
  });
});
