import { missingTableError, setupError } from '../../../core/errors/setup-error.js';

export function missingEntities(exportName: string): Error {
  return setupError(
    `the DataSource lacks the package's entities; add ...${exportName} to its entities, or set autoLoadEntities: true.`,
  );
}

export function notMigrated(error: unknown): Error {
  const { message } = error as Error;
  return missingTableError(
    `${message}. Add ...${migrationsNamedIn(message)} to the DataSource's migrations and run them.`,
  );
}

/** How the app's code names one of the package's lists of entities or migrations. */
export function listName(name: string, realm: string | undefined): string {
  return realm ? `realmSchema('${realm}').${name}` : name;
}

/** The list that has the migration for the table in a database's error message. */
function migrationsNamedIn(message: string): string {
  const [, realm, kind] =
    /passkey_(?:([a-z\d]+)_)?(credentials|tokens|nonces|session_details|recovery_codes)\b/.exec(
      message,
    ) ?? [];
  if (kind === 'session_details') return listName('sessionMigrations', realm);
  if (kind === 'recovery_codes') return listName('recoveryCodeMigrations', realm);
  return realm
    ? listName('passkeyMigrations', realm)
    : 'passkeyMigrations, and those of each optional module,';
}
