// The schematic that `nest add nestjs-passkey` runs. It imports only types from the Angular devkit, so the
// package does not depend on it.
import { posix } from 'node:path';
import type { Rule } from '@angular-devkit/schematics';
import { localOriginOf, prefixOptionFor, routesPathOf } from './address.js';
import { readApp, type App } from './app.js';
import { writeCliFile } from './cli-file.js';
import { extendDatabase, findDatabase, newDatabase, obstacleIn } from './database.js';
import { applyEdits } from './edits.js';
import { writeEnvFile } from './env-file.js';
import { loadsEnvFile } from './env-loading.js';
import { ignoreInGit } from './git.js';
import { reportMissingPackages } from './packages.js';
import { Report } from './report.js';
import { addToRootModule, type ModuleImport } from './root-module.js';
import { findAll } from './source/syntax.js';
import { ts } from './source/typescript.js';
import * as templates from './templates.js';
import { findOrCreateUserEntity, type UserEntity } from './user-entity.js';

/** Adds passkeys to the app whose code is in `sourceRoot`. The Nest CLI passes that option. */
export function nestAdd({ sourceRoot = 'src' }: { sourceRoot?: string }): Rule {
  return (tree, { logger }) => {
    const app = readApp(tree, sourceRoot);
    const report = new Report();
    const [withTypeOrm, withSql] = ['nestjs-passkey', 'nestjs-passkey/sql'].map((entry) =>
      app.sources.staticCalls(entry, 'PasskeyModule', ['forRoot', 'forRootAsync']).at(0),
    );
    const existing = withTypeOrm ?? withSql;
    // An app that was set up by hand may get its settings from elsewhere, and `.env` could override them.
    const readsEnvFile =
      !existing ||
      tree.exists(envReaderPathOf(app)) ||
      (loadsEnvFile(app) && existing.getText().includes('passkeyOptionsFromEnv()'));
    if (existing)
      report.note(
        `${existing.getSourceFile().fileName} already sets up PasskeyModule, so none of your code was changed.`,
      );
    if (existing) writeCliFile(app, report);
    const addedSqlite = !existing && addModule(app, report);
    if (readsEnvFile) writeEnvFile(tree, localOriginOf(app), report);
    else report.note('It has settings of its own, so .env was not changed either.');
    if (!withSql) reportMissingPackages(app, addedSqlite || namesSqliteDriver(app), report);
    report.print(logger);
  };
}

/** Returns whether the app got a SQLite database. */
function addModule(app: App, report: Report): boolean {
  const database = findDatabase(app);
  const obstacle = obstacleIn(app, database);
  if (obstacle) {
    report.task(`No code was changed. ${obstacle}, then run this command again.`);
    return false;
  }
  const user = findOrCreateUserEntity(app, report);
  if (!user) return false;

  const modules = [...(database ? [] : [newDatabase(app, user)]), passkeyModuleFor(app, user)];
  const databaseEdits = database ? extendDatabase(app, database, user, report) : [];
  applyEdits(app, [...user.edits, ...databaseEdits, addToRootModule(app, modules)], report);
  if (!loadsEnvFile(app) && !app.tree.exists(envReaderPathOf(app)))
    app.tree.create(envReaderPathOf(app), templates.ENV_READER);
  if (!database) ignoreInGit(app.tree, templates.SQLITE_FILE, report);
  reportNextSteps(app, user, report);
  writeCliFile(app, report);
  return !database;
}

function passkeyModuleFor(app: App, user: UserEntity): ModuleImport {
  const prefix = prefixOptionFor(app);
  const options = [
    `users: ${user.option},`,
    ...(prefix ? [`prefix: '${prefix}',`] : []),
    ...(user.isNew ? templates.OPTIONS_FOR_NEW_USERS : []),
  ];
  const settings = user.isNew ? templates.SETTINGS_FOR_NEW_USERS : [];
  const needsReader = !loadsEnvFile(app);
  return {
    code: (needsReader ? templates.passkeyModule : templates.asyncPasskeyModule)(options, settings),
    imports: [
      { name: 'PasskeyModule', from: 'nestjs-passkey' },
      { name: 'passkeyOptionsFromEnv', from: 'nestjs-passkey' },
      ...(needsReader ? [{ name: 'passkeyEnv', from: envReaderPathOf(app) }] : []),
      user.import,
    ],
  };
}

function reportNextSteps(app: App, user: UserEntity, report: Report): void {
  if (routesPathOf(app) !== '/api/passkeys')
    report.note(
      `The routes are at ${routesPathOf(app)}. Give that to the browser client as its baseUrl.`,
    );
  if (user.isNew) {
    report.note(
      `Start the app, and sign up at ${localOriginOf(app)}${routesPathOf(app)}/ui/signup`,
    );
    report.note('To protect a route, put @UseGuards(PasskeyGuard) on it.');
    report.note('Email addresses are not verified until you give PasskeyModule a mailer.');
  } else {
    report.note(
      `Your users are in ${user.import.name} (${user.import.from}). Sign-up stays off, because it would let ` +
        'strangers into your app. Add the options that you want to PasskeyModule:',
      templates.OPTIONS_TO_CONSIDER,
    );
  }
}

function envReaderPathOf(app: App): string {
  return posix.join(app.sourceRoot, 'passkey-env.ts');
}

function namesSqliteDriver(app: App): boolean {
  return app.sources.files
    .flatMap((file) => findAll(file, ts.isStringLiteral))
    .some(({ text }) => text === 'better-sqlite3');
}
