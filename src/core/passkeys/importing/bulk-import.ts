import { setImmediate } from 'node:timers/promises';
import { isPromise } from 'node:util/types';
import { PasskeyError } from '../../errors/passkey.error.js';
import { callable, flag, invalid, optional, record, withDefault } from '../../options/readers.js';
import { domain } from '../../options/relying-party-options.js';
import { isRecord } from '../../request/json-values.js';
import { idToString, type Account } from '../../users/account.js';
import { ProviderUserService } from '../../users/provider-user.service.js';
import type { UserService } from '../../users/user.service.js';
import type { ImportedPasskey } from './imported-passkey.js';
import type { PasskeyRepository } from '../passkey.repository.js';
import type { ImportOptions, ImportProgress, ImportResult } from './bulk-import.types.js';
import { DryRun } from './dry-run.js';
import type { CheckedPasskey, PasskeyImporter } from './passkey-importer.js';

type Outcome = 'imported' | 'skipped' | { reason: string };

/** If the app's provider throws for this many rows in a row, it is probably down. */
const MAX_PROVIDER_FAILURES = 10;

const readOptions = record({
  convert: withDefault(callable<(row: unknown) => unknown>(), (row: unknown) => row),
  dryRun: withDefault(flag, false),
  onProgress: optional(callable<(progress: ImportProgress) => unknown>()),
  uvInitialized: optional(flag),
  rpId: optional(domain),
});

/**
 * One call of `PasskeyService.importAll`. It takes the entries one at a time, so that their order decides
 * between two that conflict, and so that it leaves the app's other connections to its users.
 */
export class BulkImport {
  private readonly options: ReturnType<typeof readOptions>;
  private readonly dryRun: DryRun | undefined;
  private providerFailures = 0;

  constructor(
    private readonly importer: PasskeyImporter,
    private readonly passkeys: PasskeyRepository,
    private readonly users: UserService,
    options: ImportOptions,
  ) {
    this.options = readOptions(options, 'options');
    this.dryRun = this.options.dryRun ? new DryRun(passkeys) : undefined;
  }

  async run(rows: Iterable<unknown> | AsyncIterable<unknown>): Promise<ImportResult> {
    if (!isIterable(rows)) invalid('entries', 'must be a list, a stream or another iterable');
    const result: ImportResult = { imported: 0, skipped: 0, failed: [] };
    let processed = 0;
    for await (const row of rows) {
      const outcome = await this.importRow(row).catch((error: unknown) => {
        // The app may test for the error's class, so it stays the same object. Its message may have only a getter.
        if (error instanceof Error)
          Reflect.defineProperty(error, 'message', {
            value: `${error.message} (importAll stopped at the entry with the index ${processed}.)`,
          });
        throw error;
      });
      if (typeof outcome === 'string') result[outcome] += 1;
      else result.failed.push({ index: processed, reason: outcome.reason });
      processed += 1;
      await this.options.onProgress?.({ processed, ...result, failed: result.failed.length });
      // With SQLite nothing above waits for I/O, so the app would answer no request until the end.
      await setImmediate();
    }
    return result;
  }

  private async importRow(row: unknown): Promise<Outcome> {
    let userId: string, passkey: CheckedPasskey;
    // Nothing in this block uses the database, so every error is about the row.
    try {
      ({ userId, passkey } = this.readEntry(this.options.convert(row)));
    } catch (error) {
      return { reason: reasonOf(error) };
    }
    let account: Account | undefined;
    try {
      account = await this.users.find(userId);
      this.providerFailures = 0;
    } catch (error) {
      const isProvider = this.users instanceof ProviderUserService;
      if (!isProvider || (this.providerFailures += 1) === MAX_PROVIDER_FAILURES) throw error;
      return { reason: `The user provider failed: ${reasonOf(error)}` };
    }
    if (!account) return { reason: `No user has the id ${JSON.stringify(userId)}.` };
    return this.store(account, passkey);
  }

  private readEntry(entry: unknown): { userId: string; passkey: CheckedPasskey } {
    if (isPromise(entry)) {
      // Without a handler, a rejection would end the process.
      entry.catch(() => undefined);
      invalid('options.convert', 'must not be async');
    }
    if (!isRecord(entry) || !('passkey' in entry))
      invalid('An entry', 'must be { userId, passkey }. For rows of a table, pass convert');
    return {
      userId: idToString(entry.userId) ?? invalid('userId', 'must be text or a whole number'),
      passkey: this.importer.check(entry.passkey as ImportedPasskey, 'passkey', this.options),
    };
  }

  private async store(account: Account, passkey: CheckedPasskey): Promise<Outcome> {
    try {
      await (this.dryRun?.add(account.id, passkey) ?? this.importer.store(account, passkey));
      return 'imported';
    } catch (error) {
      // Any other error is a failure of the database, and stops the import.
      if (!(error instanceof PasskeyError)) throw error;
      if (await this.isOwner(account, passkey)) return 'skipped';
      const isTaken = error.code === 'credential_exists';
      return { reason: isTaken ? 'This passkey belongs to another user.' : error.message };
    }
  }

  private async isOwner({ id }: Account, passkey: CheckedPasskey): Promise<boolean> {
    if (this.dryRun?.hasAdded(id, passkey)) return true;
    // In the app's transaction, `listLatest` may lock rows. A dry run must not.
    const stored = await (this.dryRun ? this.passkeys.list(id) : this.passkeys.listLatest(id));
    return stored.some(
      ({ rpId, credentialId }) => rpId === passkey.rpId && credentialId === passkey.credentialId,
    );
  }
}

function isIterable(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Symbol.iterator in value || Symbol.asyncIterator in value;
}

function reasonOf(error: unknown): string {
  const message = isRecord(error) && typeof error.message === 'string' ? error.message : error;
  return String(message).replace(/^nestjs-passkey: /, '');
}
