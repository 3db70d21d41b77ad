import { Controller, Get, Post, UseGuards } from '@nestjs/common';
import {
  realmSchema,
  recoveryCodeMigrations,
  RequirePasskey,
  sessionMigrations,
} from 'nestjs-passkey';
import { AppAttestGuard } from 'nestjs-passkey/app-attest';
import { withRealmApp } from '../core/realms/realm-app.js';
import { ALL_MIGRATIONS, optionalModules } from '../support/everything.js';
import { createUsers } from '../support/migrations.js';

@Controller()
export class ScoresController {
  @UseGuards(AppAttestGuard) @Get('scores') scores() {}
  @RequirePasskey({ confirm: true }) @Post('scores/reset') reset() {}
}

const admins = realmSchema('admins');
const MIGRATIONS = [
  createUsers(),
  ...ALL_MIGRATIONS,
  ...sessionMigrations,
  ...recoveryCodeMigrations,
  ...admins.passkeyMigrations,
  ...admins.sessionMigrations,
  ...admins.recoveryCodeMigrations,
];

/** An app with every feature that stores something, and with a second realm. */
export function withFullApp({ engine, database, options, appleRoot = undefined }, work) {
  return withRealmApp(
    {
      engine,
      database,
      options,
      orm: { synchronize: false, migrations: MIGRATIONS, migrationsRun: !engine.isSql },
      module: { imports: optionalModules({}, appleRoot, engine), controllers: [ScoresController] },
    },
    work,
  );
}
