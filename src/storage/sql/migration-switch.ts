/**
 * The command line turns `migratePasskeyTables` off. Many apps call that function as they start, and a command such
 * as `check` must not change the tables.
 */
export const migrationSwitch = { isOff: false };
