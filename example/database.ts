import { join } from 'node:path';
import {
  passkeyEntities,
  passkeyMigrations,
  realmSchema,
  recoveryCodeEntities,
  recoveryCodeMigrations,
  sessionEntities,
  sessionMigrations,
} from 'nestjs-passkey';
import { autofillEntities, autofillMigrations } from 'nestjs-passkey/autofill';
import type { DataSourceOptions } from 'typeorm';
import { CompareEmailsExactly } from './compare-emails-exactly.migration.js';
import { CreateUsers } from './create-users.migration.js';
import { DATA_FOLDER, env } from './environment.js';
import { CreateMembers } from './members/create-members.migration.js';
import { Member } from './members/member.entity.js';
import { User } from './user.entity.js';

function connection(url: string): DataSourceOptions {
  const [, scheme = '', rest = ''] = /^(\w+):(.*)$/.exec(url) ?? [];
  switch (scheme.toLowerCase()) {
    case 'mysql':
    case 'mariadb':
      return { type: 'mysql', url: `mysql:${rest}`, charset: 'utf8mb4' };
    case 'postgres':
    case 'postgresql':
      return { type: 'postgres', url: `postgres:${rest}` };
    case 'sqlite':
      return { type: 'better-sqlite3', database: rest.replace(/^\/\//, ''), enableWAL: true };
    default:
      throw new Error('DATABASE_URL must start with mysql://, postgres:// or sqlite:.');
  }
}

export function databaseOptions(): DataSourceOptions {
  const members = realmSchema('members');
  return {
    ...connection(env.DATABASE_URL ?? `sqlite:${join(DATA_FOLDER, 'example.sqlite')}`),
    entities: [
      User,
      ...passkeyEntities,
      ...autofillEntities,
      ...sessionEntities,
      ...recoveryCodeEntities,
      Member,
      ...members.passkeyEntities,
      ...members.sessionEntities,
      ...members.recoveryCodeEntities,
    ],
    migrations: [
      CreateUsers,
      CompareEmailsExactly,
      ...passkeyMigrations,
      ...autofillMigrations,
      ...sessionMigrations,
      ...recoveryCodeMigrations,
      CreateMembers,
      ...members.passkeyMigrations,
      ...members.sessionMigrations,
      ...members.recoveryCodeMigrations,
    ],
  };
}
