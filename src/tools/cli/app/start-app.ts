import { Logger } from '@nestjs/common';
import { EventBus } from '../../../core/events/event-bus.js';
import { STATIC_OPTIONS } from '../../../core/options/static-module-options.js';
import { withTimeout } from '../../../core/waiting/timeout.js';
import { PasskeyModule as SqlPasskeyModule } from '../../../nest/module/sql/passkey.module.js';
import { PasskeyAccountService } from '../../../nest/services/passkey-account.service.js';
import { migrationSwitch } from '../../../storage/sql/migration-switch.js';
import { CommandError, messageOf } from '../command-error.js';
import { neededProviders } from '../internals/needed-providers.js';
import { PartialApp } from '../internals/partial-app.js';
import type { Terminal } from '../terminal.js';
import { readConfig } from './config.js';
import { Realm } from './realm.js';
import { TerminalLogger } from './terminal-logger.js';

const LISTENER_TIMEOUT_MS = 30_000;

export interface RunningApp {
  realms: Realm[];
  startUpWarnings: string[];
  hasModule(name: string): boolean;
  /** Waits for the events and mails that the command has caused, and then shuts down. */
  stop(): Promise<void>;
}

/** Starts the app's passkey modules and what they inject. The rest of the app, and the tables, are left alone. */
export async function startApp(givenConfig: unknown, terminal: Terminal): Promise<RunningApp> {
  const config = readConfig(givenConfig);
  const logger = new TerminalLogger(terminal);
  Logger.overrideLogger(logger);

  const app = await PartialApp.scan(config);
  const realmModules = app.modules.filter(({ providers }) => providers.has(STATIC_OPTIONS));
  if (realmModules.length === 0)
    throw new CommandError(
      'bad_input',
      `${config.module.name} does not import PasskeyModule, or imports it from another copy of the package than this command's.`,
    );

  const providers = neededProviders(app.modules, config.start);
  const hasModule = (name: string) => app.modules.some((module) => module.name === name);
  const allowMigrations = await forbidMigrations(hasModule('TypeOrmModule'));
  const close = () => app.close().finally(allowMigrations);
  try {
    await app.start(providers);
    const realms = realmModules.map(
      (module) => new Realm(app.moduleRefOf(module), module.metatype !== SqlPasskeyModule),
    );
    for (const realm of realms) await openDataSource(realm);
    logger.isStartingUp = false;
    const stop = () => finishWork(realms).finally(close);
    return { realms, hasModule, stop, startUpWarnings: logger.startUpWarnings };
  } catch (error) {
    await close().catch(() => undefined);
    throw new CommandError('failed', `The app did not start: ${messageOf(error)}`);
  }
}

/** Many apps migrate as they start. Returns the function that allows that again. */
async function forbidMigrations(hasTypeOrm: boolean): Promise<() => void> {
  const typeOrm = hasTypeOrm ? await import('../typeorm/data-source.js') : undefined;
  const allowInTypeOrm = typeOrm?.forbidSchemaChanges();
  migrationSwitch.isOff = true;
  return () => {
    migrationSwitch.isOff = false;
    allowInTypeOrm?.();
  };
}

/** With TypeORM's `manualInitialization`, the app's main.ts would do this. */
async function openDataSource(realm: Realm): Promise<void> {
  if (!realm.usesTypeOrm) return;
  const { dataSourceOf } = await import('../typeorm/data-source.js');
  const dataSource = dataSourceOf(realm);
  if (!dataSource.isInitialized) await dataSource.initialize();
}

/** A listener may cause a mail, so the mails come last. */
async function finishWork(realms: Realm[]): Promise<void> {
  for (const realm of realms) {
    const events = await realm.get(EventBus);
    await withTimeout(LISTENER_TIMEOUT_MS, 'A listener', () => events.whenDelivered()).catch(
      (error: unknown) => {
        new Logger('Passkey').error(messageOf(error));
      },
    );
    await (await realm.get(PasskeyAccountService)).whenMailsAreSent();
  }
}
