import { Controller, Get, Module, UseGuards } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { getDataSourceToken, TypeOrmModule } from '@nestjs/typeorm';
import { Passkey, passkeyEntities, PasskeyGuard, PasskeyModule, PasskeyUser } from 'nestjs-passkey';
import { Client, expectRefusal, newDevice, ORIGIN } from './client.js';
import { createDatabase } from './databases.js';
import { answerChecker } from './documented-answers.js';
import { jwt, JwtAuthGuard } from './jwt.js';
import { sqlStorageApp } from './sql-storage.js';

export const SECRET = 'a secret of thirty-two characters or more';
export const BASE_OPTIONS = {
  relyingParty: { name: 'Acme', origins: [ORIGIN] },
  secret: SECRET,
  authGuards: [JwtAuthGuard],
  rateLimit: false,
};

@Controller()
class MeController {
  @UseGuards(PasskeyGuard)
  @Get('me')
  me(@PasskeyUser() user) {
    return user;
  }
}

// It imports nothing: the guard must work in any module.
@Module({ controllers: [MeController] })
class FeatureModule {}

let people = 0;

const running = new Set();

/** Nest has one logger for the process, so every running app hears all that is logged. */
function record(...parts) {
  if (parts.at(-1) === 'DataSourceNameRegistry') return;
  for (const app of running) app.logs.push(parts.map(String).join(' '));
}

function recordDebugLine(line) {
  for (const app of running) app.debugLines.push(line);
}

/** A real Nest app on a real database, and a client of it. */
export class TestApp extends Client {
  statements = [];
  logs = [];
  debugLines = [];

  /** `database` is another app's, unless it `isEmpty`. Otherwise one is made, and dropped at `close`. */
  async start({
    engine,
    users,
    options = {},
    database,
    createWith,
    orm = {},
    module = {},
    passkeyModule,
    configure,
    nestOptions,
    adapter,
    port = 0,
  }) {
    this.users = users;
    this.database = database ?? (this.ownDatabase = await createDatabase(engine, createWith));
    const isNewDatabase = !database || database.isEmpty === true;
    const ignore = () => undefined;
    const logger = {
      logQuery: (sql) => this.statements.push(sql),
      logQueryError: ignore,
      logQuerySlow: ignore,
      logSchemaBuild: ignore,
      logMigration: ignore,
      log: ignore,
    };
    const entities = [...(users ? [users] : []), ...passkeyEntities];
    const ormOptions = {
      ...this.database.options,
      entities,
      synchronize: isNewDatabase,
      retryAttempts: 0,
      logger,
      ...orm,
    };
    const storageModules = this.database.isSql
      ? await sqlStorageApp({
          orm: ormOptions,
          users,
          options: { ...BASE_OPTIONS, ...options },
          isNewDatabase,
          onStatement: logger.logQuery,
        })
      : [
          TypeOrmModule.forRoot(ormOptions),
          passkeyModule ?? PasskeyModule.forRoot({ ...BASE_OPTIONS, users, ...options }),
        ];

    @Module({ ...module, imports: [...storageModules, FeatureModule, ...(module.imports ?? [])] })
    class AppModule {}

    running.add(this);
    try {
      this.nest = await NestFactory.create(AppModule, ...(adapter ? [adapter()] : []), {
        // A browser sometimes opens a connection that it never uses, and `close` would wait for it without end.
        forceCloseConnections: true,
        ...nestOptions,
        abortOnError: false,
        logger: { log: ignore, warn: record, error: record, debug: recordDebugLine },
      });
      await configure?.(this.nest);
      await this.nest.listen(port, '127.0.0.1');
    } catch (error) {
      await this.close();
      throw error;
    }
    this.url = await this.nest.getUrl();
    const hasOwnParts =
      configure ||
      passkeyModule ||
      module.providers ||
      options.decorators ||
      options.routeDecorators ||
      options.omitRoutes;
    this.checkAnswer = answerChecker(this.nest, hasOwnParts);
    this.dataSource = this.nest.get(getDataSourceToken(orm.name));
    return this;
  }

  async send(method, path, body?, as?) {
    const response = await super.send(method, path, body, as);
    this.checkAnswer?.(method, path.startsWith('/') ? path : `${this.prefix}/${path}`, response);
    return response;
  }

  async close() {
    await this.nest?.close();
    running.delete(this);
    await this.ownDatabase?.drop();
    this.nest = this.ownDatabase = undefined;
  }

  /**
   * Stops the app while a request waits at a gate. The request ends once the server takes no new ones.
   * Start the app with `nestOptions: { forceCloseConnections: false }`, or the request is cut.
   */
  async stopDuring(request, gate) {
    await gate.reached;
    const server = this.nest.getHttpServer();
    const stopped = this.close();
    while (server.listening) await new Promise((resolve) => setTimeout(resolve, 5));
    gate.open();
    await request;
    server.closeAllConnections();
    await stopped;
  }

  /** A user with the app's own token and an empty authenticator. */
  async signUp(fields = {}) {
    people += 1;
    const user = await this.dataSource
      .getRepository(this.users)
      .save({ name: `User ${people}`, email: `user${people}@acme.example`, ...fields });
    return { ...user, jwt: jwt.sign({ id: user.id }), device: newDevice() };
  }

  /** The same, with one passkey. */
  async enrol(settings?, fields?) {
    const person = await this.signUp(fields);
    return { ...person, passkey: await this.register(person, settings) };
  }

  stored({ id }) {
    return this.dataSource.getRepository(Passkey).findOneBy({ id });
  }

  /** Every row of the module's tables, or of those named. */
  rows(tables = ['credentials', 'tokens', 'nonces']) {
    return Promise.all(
      tables.map((table) => this.dataSource.query(`SELECT * FROM passkey_${table} ORDER BY id`)),
    );
  }

  /** Asserts the refusal, and that it stored nothing but, with `spends`, its used challenge. */
  async refuses(send, status, code, { spends = false } = {}) {
    const tables = spends ? ['credentials', 'tokens'] : undefined;
    const before = await this.rows(tables);
    const response = await send();
    expectRefusal(response, status, code);
    expect(await this.rows(tables)).toEqual(before);
    return response;
  }

  async countStatements(work) {
    const before = this.statements.length;
    await work();
    return this.statements.length - before;
  }
}

/** One app for the enclosing suite. */
export function useApp(config) {
  const app = new TestApp();
  beforeAll(() => app.start(typeof config === 'function' ? config() : config));
  afterAll(() => app.close());
  return app;
}

/** One app for the length of `work`. */
export async function withApp(config, work) {
  const app = await new TestApp().start(config);
  try {
    return await work(app);
  } finally {
    await app.close();
  }
}
