// The code that the schematic writes into an app.

export const SQLITE_FILE = 'app.sqlite';

export const USER_ENTITY = `import { HasPasskeys, Passkey } from 'nestjs-passkey';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

@Entity()
export class User {
  @PrimaryGeneratedColumn()
  id!: number;

  @Column()
  name!: string;

  @Column({ unique: true })
  email!: string;

  @HasPasskeys()
  passkeys!: Passkey[];
}
`;

/** The property is optional, so that code which builds a user without it still compiles. */
export const PASSKEYS_PROPERTY = `@HasPasskeys()
passkeys?: Passkey[];`;

/**
 * This does not use `process.loadEnvFile`. That function has no effect inside a Jest test, and it would also
 * hand the app every other variable in the file.
 */
export const ENV_READER = `import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';

/** The variables in .env, if there is such a file. Real environment variables win over them. */
export function passkeyEnv(): Record<string, string | undefined> {
  if (!existsSync('.env')) return process.env;
  const bytes = readFileSync('.env');
  // Windows PowerShell saves files as UTF-16.
  const encoding = bytes[0] === 0xff ? 'utf-16le' : 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes);
  // Node 20 misreads what follows an indented comment or a line of spaces.
  const lines = text.split(/[\\r\\n]+/).map((line) => line.trim());
  return { ...parseEnv(lines.join('\\n')), ...process.env };
}
`;

export function sqliteModule(entities: string[]): string {
  return `TypeOrmModule.forRoot({
  type: 'better-sqlite3',
  database: '${SQLITE_FILE}',
  entities: [${entities.join(', ')}],
  autoLoadEntities: true,
  synchronize: true, // In production, use migrations instead.
})`;
}

/** These options let anyone make an account, so they are only for a user entity that the schematic made. */
export const OPTIONS_FOR_NEW_USERS = [
  'signUp: true,',
  'recovery: { codes: true },',
  'sessionRoutes: true,',
  'pages: true,',
];
export const SETTINGS_FOR_NEW_USERS = ['cookie: true,'];

export const OPTIONS_TO_CONSIDER = `authGuards: [JwtAuthGuard], // The guard of your login. Its users can then add passkeys.
cookie: true, // Keeps the session in a cookie. If there is a useFactory, return it from that.
pages: true, // Serves the ready-made pages. It needs the cookie.
signUp: true, // Lets anyone create an account.`;

/** For an app that has the reader of `.env` above. */
export function passkeyModule(options: string[], settings: string[]): string {
  const lines = ['...passkeyOptionsFromEnv(passkeyEnv()),', ...options, ...settings];
  return `PasskeyModule.forRoot({\n${indented(lines)}})`;
}

/** For an app that loads `.env` itself. That has happened by the time Nest runs the factory. */
export function asyncPasskeyModule(options: string[], settings: string[]): string {
  const factory = [
    'useFactory: () => ({',
    ...['...passkeyOptionsFromEnv(),', ...settings].map((line) => `  ${line}`),
    '}),',
  ];
  return `PasskeyModule.forRootAsync({\n${indented([...options, ...factory])}})`;
}

function indented(lines: string[]): string {
  return lines.map((line) => `  ${line}\n`).join('');
}
