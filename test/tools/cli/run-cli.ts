import { PassThrough, Readable } from 'node:stream';
import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { PasskeyModule } from 'nestjs-passkey';
import { PasskeyModule as SqlPasskeyModule, sqlStorage } from 'nestjs-passkey/sql';
import { main } from '../../../src/tools/cli/main.js';
import { runCommand } from '../../../src/tools/cli/run-command.js';
import { ORIGIN } from '../../support/client.js';
import { SECRET } from '../../support/app.js';
import { poolOf } from '../../support/sql-storage.js';

export const SETTINGS = { relyingParty: { name: 'Acme', origins: [ORIGIN] }, secret: SECRET };

export function moduleOf(metadata) {
  @Module(metadata)
  class AppModule {}
  return AppModule;
}

/** Runs the command line in this process. With `answer`, it has a terminal at which someone types that. */
export async function runCli(config, argv, { answer } = {}) {
  const isTTY = answer !== undefined;
  const output = { stdout: '', stderr: '' };
  const terminal = {
    stdin: Object.assign(Readable.from([answer ?? '']), { isTTY }),
    stderr: Object.assign(new PassThrough(), { isTTY }),
    print: async (text) => (output.stdout += text),
  };
  terminal.stderr.on('data', (chunk) => (output.stderr += chunk));
  const code = await main(argv.map(String), terminal, async () => ({ config, runCommand }));
  return { code, ...output, json: argv.includes('--json') ? JSON.parse(output.stdout) : undefined };
}

/** The modules of an app that has the same database and users as the running `AccountApp`. */
export function modulesLike(app, options = {}) {
  const all = {
    ...SETTINGS,
    mailer: { send: (mail) => app.mails.push(mail) },
    recovery: { codes: true },
    sessionRoutes: true,
    enrollUrl: '/enroll',
    ...options,
  };
  if (!app.database.isSql) {
    const { entities } = app.dataSource.options;
    return [
      TypeOrmModule.forRoot({ ...app.database.options, entities, retryAttempts: 0 }),
      PasskeyModule.forRoot({ users: app.users, ...all }),
    ];
  }
  const repository = app.dataSource.getRepository(app.users);
  class Users {
    // As in many apps, PostgreSQL throws here for an id that is not a number.
    findById = (id) => repository.findOneBy({ id });
    findByEmail = (email) => repository.findOneBy({ email });
  }
  const storage = sqlStorage(poolOf(app.dataSource));
  return [SqlPasskeyModule.forRoot({ users: Users, storage, ...all })];
}

/** Makes a function that runs the command line on the data of `app`. */
export function cliFor(app, options?, terminal?) {
  return (...argv) =>
    runCli({ module: moduleOf({ imports: modulesLike(app, options) }) }, argv, terminal);
}
