import { stat } from 'node:fs/promises';
import { readAppKeys } from '../../../features/import/laravel-encrypter.js';
import { PasskeyService } from '../../../nest/services/passkey.service.js';
import { CommandError, messageOf } from '../command-error.js';
import type { RealmContext, Result } from '../command.js';
import { fileError } from '../import/lines.js';
import { ProgressBar } from '../import/progress-bar.js';
import { plainName, readRows, type FileRow } from '../import/read-rows.js';
import { SOURCES, withHexDecoded, type Source } from '../import/sources.js';
import { counted } from '../terminal.js';
import { readRpId } from './rp-id.js';

const MAX_FAILURES_SHOWN = 20;

export async function importFile(context: RealmContext): Promise<Result> {
  const { realm, operands, options, terminal } = context;
  const [sourceName = '', path = ''] = operands;
  const source = readSource(sourceName);
  const laravel = { ownerType: options['owner-type'], appKey: readAppKey(source) };
  const dryRun = options['dry-run'] ?? false;
  const uvInitialized = readUvInitialized(options['uv-initialized']);
  const rpId = options['rp-id'] && (await readRpId(context));
  const progressBar = new ProgressBar(terminal.stderr, await countRows(path, source));

  let line = 0;
  const failedLines: number[] = [];
  const passkeys = await realm.get(PasskeyService);
  const result = await passkeys
    .importAll(readRows(path, source.binary[0]), {
      dryRun,
      uvInitialized,
      rpId,
      convert: (row: FileRow) => {
        line = row.line;
        return source.convert(withHexDecoded(row, source), laravel);
      },
      onProgress: (progress) => {
        if (progress.failed > failedLines.length) failedLines.push(line);
        progressBar.update(progress);
      },
    })
    .catch((error: unknown) => {
      const cause = messageOf(error).replace(/ \(importAll stopped .*/, '');
      throw new CommandError('failed', `Stopped at line ${line}. Run it again to go on: ${cause}`);
    })
    .finally(() => {
      progressBar.clear();
    });

  const { imported, skipped } = result;
  const failed = result.failed.map(({ reason }, place) => ({
    line: failedLines[place] ?? 0,
    reason: inWordsOfCommandLine(reason),
  }));
  const notShown = failed.length - MAX_FAILURES_SHOWN;
  return {
    json: { dryRun, imported, skipped, failed },
    hasProblems: failed.length > 0,
    lines: [
      ...failed.slice(0, MAX_FAILURES_SHOWN).map((row) => `Line ${row.line}: ${row.reason}`),
      ...(notShown > 0 ? [`${counted(notShown, 'more row')} failed. --json lists them all.`] : []),
      `${dryRun ? 'A dry run stores nothing. It would import' : 'Imported'} ${counted(imported, 'passkey')}. ` +
        `Already there: ${skipped}. Failed: ${failed.length}.`,
    ],
  };
}

/** Reads the whole file once before the import, so that a damaged file stores nothing. */
async function countRows(path: string, source: Source): Promise<number> {
  const file = await stat(path).catch(() => undefined);
  if (!file?.isFile())
    throw fileError(file ? `${path} is a folder or a pipe` : `${path} does not exist`);
  const rows = readRows(path, source.binary[0]);
  let count = 0;
  while (!(await rows.next()).done) count += 1;
  return count;
}

function readSource(given: string): Source {
  const wanted = plainName(given.replaceAll('.', ''));
  const [, source] = Object.entries(SOURCES).find(([name]) => plainName(name) === wanted) ?? [];
  if (source) return source;
  throw new CommandError(
    'bad_input',
    `"${given}" is not a source. Use one of ${Object.keys(SOURCES).join(', ')}.`,
  );
}

/** The key comes from the environment, because other users of a machine can see a command's arguments. */
function readAppKey(source: Source): string[] {
  const keys = process.env.LARAVEL_APP_KEY?.split(',') ?? [];
  try {
    if (source === SOURCES.laragear) readAppKeys(keys);
    return keys;
  } catch (error) {
    throw new CommandError('bad_input', inWordsOfCommandLine(messageOf(error)));
  }
}

function readUvInitialized(given: string | undefined): boolean | undefined {
  if (given === undefined) return undefined;
  const answer = given.trim().toLowerCase();
  if (answer === 'true' || answer === 'false') return answer === 'true';
  throw new CommandError('bad_input', '--uv-initialized must be true or false.');
}

/** The messages of `importAll` name its options. */
function inWordsOfCommandLine(message: string): string {
  return message
    .replace(/\bappKey\b/, 'the variable LARAVEL_APP_KEY')
    .replace('as ownerType', 'as --owner-type')
    .replace('pass rpId to this call', 'give --rp-id');
}
