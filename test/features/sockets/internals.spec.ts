import { Catch, createParamDecorator, Injectable, Module, UseGuards } from '@nestjs/common';
import { ApplicationConfig, ModulesContainer, NestFactory } from '@nestjs/core';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import session from 'express-session';
import { currentExpressSession } from '../../../src/features/sockets/internals/express-session.js';
import {
  addFallbackFilterToGateways,
  addToMessageArguments,
  wsServersOf,
} from '../../../src/features/sockets/internals/gateways.js';
import { WS } from '../../support/sockets.js';

// If one of these tests fails after an upgrade, a package has changed something that src/features/sockets/internals/ reads.

class Note {
  constructor(readonly pattern) {}
}

const notingGuard = {
  canActivate(context) {
    const note = new Note(undefined);
    addToMessageArguments(context.getArgs(), note);
    return !!Object.assign(note, { pattern: context.switchToWs().getPattern() });
  },
};

const Notes = createParamDecorator((_, context) =>
  context.getArgs().filter((item) => item instanceof Note),
);

@Catch()
class FallbackFilter {
  catch(error, host) {
    host
      .switchToWs()
      .getClient()
      .send(JSON.stringify({ caught: error.message }));
  }
}

@WebSocketGateway()
class NoteGateway {
  @UseGuards(notingGuard) @SubscribeMessage('note') note(@MessageBody() data, @Notes() notes) {
    return { data, notes };
  }
  @SubscribeMessage('fail') fail() {
    throw new Error('failed');
  }
}

@Injectable()
class Setup {
  servers;
  constructor(
    readonly config: ApplicationConfig,
    modules: ModulesContainer,
  ) {
    addFallbackFilterToGateways(new FallbackFilter(), modules);
  }
  onModuleInit() {
    this.servers = wsServersOf(this.config);
  }
}

@Module({ providers: [NoteGateway, Setup] })
class AppModule {}

describe("Nest's gateways", () => {
  let nest, client;
  beforeAll(async () => {
    nest = await NestFactory.create(AppModule, { logger: false });
    await WS.configure(nest).listen(0, '127.0.0.1');
  });
  beforeEach(async () => {
    client = await WS.connect(await nest.getUrl());
  });
  afterAll(() => nest.close());

  it("have their servers in WsAdapter's registry by onModuleInit", () =>
    expect(nest.get(Setup).servers.map(({ clients }) => clients.size)).toEqual([1]));

  it("pass a guard's value to the parameters of the same message, and of no other", async () => {
    for (const data of ['first', 'second'])
      expect(await client.ask('note', data)).toEqual({ data, notes: [{ pattern: 'note' }] });
  });

  it("use a filter that was added in a provider's constructor", async () =>
    expect(await client.ask('fail')).toEqual({ caught: 'failed' }));
});

it("express-session leaves its store and the session's id on a request", async () => {
  const request = { headers: {}, url: '/' };
  expect(await currentExpressSession(request)).toBeUndefined();
  const middleware = session({ secret: 'a secret', resave: false, saveUninitialized: false });
  await new Promise((resolve) => middleware(request, {}, resolve));
  expect(await currentExpressSession(request)).toEqual({});
  await new Promise((resolve) => Object.assign(request.session, { seen: 1 }).save(resolve));
  expect(await currentExpressSession(request)).toMatchObject({ seen: 1 });
});
