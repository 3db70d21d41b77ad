// If one of these tests fails after an upgrade, Nest has changed something that src/tools/cli/internals/ uses.
import { setTimeout } from 'node:timers/promises';
import {
  Controller,
  forwardRef,
  Inject,
  Injectable,
  Module,
  Scope,
  VersioningType,
} from '@nestjs/common';
import { APP_GUARD, RouterModule } from '@nestjs/core';
import { EventEmitterModule, OnEvent } from '@nestjs/event-emitter';
import { TypeOrmModule } from '@nestjs/typeorm';
import { getRealmToken, PasskeyEvents, PasskeyModule, PasskeyService } from 'nestjs-passkey';
import * as sql from 'nestjs-passkey/sql';
import { DataSource } from 'typeorm';
import { Pruner } from '../../../src/storage/pruner.js';
import { startApp } from '../../../src/tools/cli/app/start-app.js';
import { useAccountApp } from '../../support/accounts.js';
import { SQLITE } from '../../support/databases.js';
import { poolOf } from '../../support/sql-storage.js';
import { User } from '../../support/user.entity.js';
import { moduleOf, modulesLike, runCli, SETTINGS } from './run-cli.js';

const app = useAccountApp({ engine: SQLITE, users: User });
let happened;
beforeEach(() => (happened = []));

function recording(name) {
  class Recorder {
    constructor() {
      happened.push(name);
    }
    onModuleInit() {
      happened.push(`${name} starts`);
    }
    onApplicationShutdown() {
      happened.push(`${name} stops`);
    }
    send() {}
  }
  return Recorder;
}

function run(argv, { options, imports = [], providers, config } = {}) {
  const module = moduleOf({ imports: [...modulesLike(app, options), ...imports], providers });
  return runCli({ module, ...config }, argv);
}

it('starts what the module injects, and nothing else, even in the same module', async () => {
  const [Mailer, Worker, Routes] = ['mailer', 'worker', 'controller'].map(recording);
  Controller()(Routes);
  @Module({
    providers: [
      Mailer,
      Worker,
      { provide: 'queue', useFactory: () => happened.push('queue') },
      { provide: 'cron', useValue: { onApplicationBootstrap: () => happened.push('cron') } },
      { provide: APP_GUARD, useClass: recording('guard') },
    ],
    controllers: [Routes],
    exports: [Mailer],
  })
  class JobsModule extends recording('module') {}
  const otherDatabase = TypeOrmModule.forRootAsync({
    name: 'reports',
    useFactory: () => happened.push('other database'),
  });

  const options = { mailer: Mailer, imports: [JobsModule] };
  expect((await run(['stats'], { options, imports: [otherDatabase] })).code).toBe(0);
  expect(happened).toEqual(['mailer', 'mailer starts', 'mailer stops']);
});

it('starts no pruner, and closes the DataSource', async () => {
  let dataSource;
  const mailer = class {
    constructor(given) {
      dataSource = given;
    }
    send() {}
  };
  Inject(DataSource)(mailer, undefined, 0);
  const running = await startApp({ module: moduleOf({ imports: modulesLike(app, { mailer }) }) });
  await expect(running.realms[0].get(Pruner)).rejects.toThrow('could not find Pruner');
  expect(dataSource.isInitialized).toBe(true);
  await running.stop();
  expect(dataSource.isInitialized).toBe(false);
});

it('starts ConfigModule, and the providers and modules in start', async () => {
  const [Listed, InListedModule, Loader] = ['listed', 'in module', 'loader'].map(recording);
  @Module({ providers: [Loader] })
  class ConfigModule {}
  const ListedModule = moduleOf({ providers: [InListedModule] });
  const parts = { imports: [ConfigModule, ListedModule], providers: [Listed] };
  await run(['stats'], { ...parts, config: { start: [Listed, ListedModule] } });
  expect(happened).toEqual(
    expect.arrayContaining(['listed starts', 'in module starts', 'loader starts']),
  );
});

it("starts the app's listeners, and waits for them before it shuts down", async () => {
  const slowly = async (name, dataSource) => {
    await setTimeout(50);
    await dataSource.query('SELECT 1');
    happened.push(name);
  };
  @Injectable()
  class Injecting {
    constructor(events: PasskeyEvents, dataSource: DataSource) {
      events.on('passkey.disabled', () => slowly('injecting', dataSource));
    }
  }
  @Injectable()
  class OfRealm {
    @Inject(getRealmToken(PasskeyEvents, undefined)) events;
    onModuleInit() {
      this.events.on('passkey.disabled', () => happened.push('of realm'));
    }
  }
  @Injectable()
  class Decorated {
    constructor(private readonly dataSource: DataSource) {}
    @OnEvent('passkey.disabled') listen() {
      return slowly('decorated', this.dataSource);
    }
  }
  class OfOrders extends recording('orders') {
    @OnEvent('order.placed') listen() {}
  }
  await run(['lock-down', (await app.enrol()).id, '--yes'], {
    imports: [EventEmitterModule.forRoot()],
    providers: [Injecting, OfRealm, Decorated, OfOrders],
  });
  expect(happened.sort()).toEqual(['decorated', 'injecting', 'of realm']);
});

it('waits for a mail that a listener causes', async () => {
  const [person, other] = [await app.enrol(), await app.enrol()];
  await app.takeMails();
  const listener = {
    provide: 'listener',
    inject: [PasskeyEvents, PasskeyService],
    useFactory: (events, passkeys) =>
      events.on('passkey.disabled', () => setTimeout(20).then(() => passkeys.removeAll(other))),
  };
  await run(['lock-down', person.id, '--yes'], { providers: [listener] });
  expect(app.mails).toMatchObject([{ to: other.email, kind: 'passkey_removed' }]);
});

it.each([Scope.DEFAULT, Scope.REQUEST, Scope.TRANSIENT])(
  'works with a user provider of the scope %i',
  async (scope) => {
    @Injectable({ scope })
    class Users {
      constructor(@Inject(forwardRef(() => DataSource)) private readonly dataSource) {}
      findById(id) {
        return this.dataSource.getRepository(User).findOneBy({ id });
      }
      findByEmail() {}
    }
    const { id, email } = await app.signUp();
    const { json } = await run(['show', id, '--json'], { options: { users: Users } });
    expect(json).toMatchObject({ user: { email } });
  },
);

it('opens a DataSource that main.ts would open', async () => {
  const [, passkeyModule] = modulesLike(app);
  const orm = { ...app.dataSource.options, synchronize: false, manualInitialization: true };
  const module = moduleOf({ imports: [TypeOrmModule.forRoot(orm), passkeyModule] });
  const { code, stderr } = await runCli({ module }, ['show', (await app.enrol()).id]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
});

it("puts the global prefix, the version and RouterModule's path into a link", async () => {
  const { stdout } = await run(['link', (await app.signUp()).id], {
    options: { pages: true, cookie: true, enrollUrl: undefined, prefix: 'passkeys' },
    imports: [RouterModule.register([{ path: 'auth', module: PasskeyModule }])],
    config: { globalPrefix: 'api', versioning: { type: VersioningType.URI, defaultVersion: '2' } },
  });
  expect(stdout).toMatch(/^https:\/\/acme.example\/api\/v2\/auth\/passkeys\/ui\/enroll#token=/);
});

it('keeps the users of two realms apart', async () => {
  const pool = poolOf(app.dataSource);
  await sql.migratePasskeyTables(pool, { realm: 'admins' });
  class Admins {
    findById = (id) => ({ id, email: 'admin@acme.example' });
    findByEmail() {}
  }
  const admins = { ...SETTINGS, realm: 'admins', users: Admins, storage: sql.sqlStorage(pool) };
  const person = await app.enrol();
  const { json } = await run(['erase', person.id, '--yes', '--realm', 'admins', '--json'], {
    imports: [sql.PasskeyModule.forRoot(admins)],
  });
  expect(json).toMatchObject({ user: { email: 'admin@acme.example' }, deletedPasskeys: 0 });
  expect(await app.stored(person.passkey)).not.toBeNull();
});

it.each([
  [undefined, 'export default { module: AppModule }'],
  [{ module: moduleOf({}), prefix: 'api' }, 'prefix is not an option'],
  [{ module: moduleOf({}) }, 'AppModule does not import PasskeyModule'],
])('explains what is wrong with the configuration %j', async (config, message) => {
  const { code, stderr } = await runCli(config, ['stats']);
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining(message) });
});

it('refuses a class in start that the app lacks', async () => {
  const { code, stderr } = await run(['stats'], { config: { start: [class Stranger {}] } });
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining('lists Stranger') });
});

it('says why the app did not start', async () => {
  const { code, json } = await run(['check', '--json'], { options: { secret: 'short' } });
  expect(code).toBe(1);
  expect(json.error.message).toMatch(/^The app did not start: secret/);
});
