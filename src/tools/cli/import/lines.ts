import { open } from 'node:fs/promises';
import { CommandError } from '../command-error.js';

export const MAX_ROW_LENGTH = 1_000_000;

const ENCODING_BY_MARK: Partial<Record<string, string>> = { fffe: 'utf-16le', feff: 'utf-16be' };

/** Reads a text file line by line, with any kind of line end. */
export async function* linesOf(path: string): AsyncGenerator<string> {
  let rest = '';
  for await (const text of textOf(path)) {
    // A carriage return at the very end may be the first half of a line end.
    const lines = (rest + text).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop() ?? '';
    if (rest.length > MAX_ROW_LENGTH) throw fileError('it has a line of more than a megabyte');
    yield* lines;
  }
  if (rest) yield rest.replace(/\r$/, '');
}

async function* textOf(path: string): AsyncGenerator<string> {
  const file = await open(path);
  let decoder: TextDecoder | undefined;
  try {
    for await (const bytes of file.createReadStream() as AsyncIterable<Buffer>) {
      decoder ??= new TextDecoder(ENCODING_BY_MARK[bytes.toString('hex', 0, 2)], { fatal: true });
      yield decoder.decode(bytes, { stream: true });
    }
    yield decoder?.decode() ?? '';
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
    throw fileError('it is not text in UTF-8. Save it as "CSV UTF-8", with binary columns as hex');
  }
}

export function fileError(cause: string): CommandError {
  return new CommandError('bad_input', `The file cannot be imported, because ${cause}.`);
}
