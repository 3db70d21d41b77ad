import {
  flag,
  invalid,
  record,
  withDefault,
  type ReadersOf,
  type Resolved,
} from '../../core/options/readers.js';
import { assertHasRoutes } from '../../core/options/static-module-options.js';
import type { MailStatic } from '../mail/mail.options.js';

export interface RecoveryStructureOptions {
  /**
   * Lets a user who has lost their passkeys add a new one.
   * @default false
   */
  recovery?: RecoveryOptions | false;
}

/** The ways in which a user who has lost their passkeys can add a new one. */
export interface RecoveryOptions {
  /**
   * By a link in a mail. It needs a `mailer`. Whoever can read the user's mail can then take the account.
   * @default false
   */
  email?: boolean;
  /**
   * By one of ten codes that the user has saved. It needs `recoveryCodeEntities` and
   * `recoveryCodeMigrations`.
   * @default false
   */
  codes?: boolean;
}

const recoveryFields = record({
  email: withDefault(flag, false),
  codes: withDefault(flag, false),
} satisfies ReadersOf<RecoveryOptions>);

const recovery: typeof recoveryFields = (value, name) =>
  value === true
    ? invalid(name, 'must say how, such as { email: true, codes: true }')
    : recoveryFields(value === false ? {} : value, name);

export const RECOVERY_READERS = {
  recovery: withDefault(recovery, {}),
} satisfies ReadersOf<RecoveryStructureOptions>;

export type RecoveryStatic = MailStatic & Resolved<typeof RECOVERY_READERS>;

export function checkRecoveryOptions(options: RecoveryStatic): void {
  const { email, codes } = options.recovery;
  if (email || codes) assertHasRoutes('recovery', options);
  if (email && !options.mailer) invalid('recovery.email', 'needs a mailer');
}
