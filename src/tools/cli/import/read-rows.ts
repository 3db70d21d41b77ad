import { pipeline } from 'node:stream';
import { CsvError, parse, type Info } from 'csv-parse';
import { isRecord } from '../../../core/request/json-values.js';
import { fileError, linesOf, MAX_ROW_LENGTH } from './lines.js';

export interface FileRow {
  /** The line of the file on which the row ends. */
  line: number;
  /** The values, by the `plainName` of their columns. */
  values: Record<string, unknown>;
}

interface Header {
  line: number;
  delimiter: string;
  names: string[];
  /** It is true for the output of `mariadb --batch` or of PostgreSQL's text format, which have no quotes. */
  hasEscapes: boolean;
}

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_TITLE_LINES = 20;
const NULL = /^(NULL|\\N)$/;
const ESCAPES: Partial<Record<string, string>> = { '\\': '\\', t: '\t', n: '\n', r: '\r', 0: '\0' };

/** Tools spell one column as `credentialID`, `credential_id` or `Credential ID`. */
export function plainName(column: string): string {
  return column.replace(/[\s_"-]/g, '').toLowerCase();
}

/** Reads CSV or JSON Lines. The header is the first line that names `keyColumn`, and any lines above it are a title. */
export async function* readRows(path: string, keyColumn: string): AsyncGenerator<FileRow> {
  const format = await findFormat(path, keyColumn);
  yield* format === 'json' ? jsonRows(path) : csvRows(path, format);
}

async function findFormat(path: string, keyColumn: string): Promise<Header | 'json'> {
  let line = 0;
  let isEmpty = true;
  for await (const text of linesOf(path)) {
    line += 1;
    if (isEmpty && /^\s*(\{|\[\s*(\{|$))/.test(text)) return 'json';
    isEmpty &&= !text.trim();
    for (const delimiter of DELIMITERS) {
      const names = text.split(delimiter).map(plainName);
      if (names.length > 1 && names.includes(plainName(keyColumn)))
        return { line, delimiter, names, hasEscapes: delimiter === '\t' && !text.includes('"') };
    }
    if (line > MAX_TITLE_LINES) break;
  }
  throw fileError(
    isEmpty
      ? 'it is empty'
      : `it has no header row with the column ${keyColumn}. Check the source, and export the table with the names of its columns`,
  );
}

async function* jsonRows(path: string): AsyncGenerator<FileRow> {
  let line = 0;
  for await (const text of linesOf(path)) {
    line += 1;
    // `sqlite3 -json` writes an array with one object on each line.
    const json = text.trim().replace(/^\[|[,\]]$/g, '');
    if (!json) continue;
    const row = parseJson(json);
    if (!isRecord(row))
      throw fileError(
        `line ${line} is not one JSON object. Write one object on each line, with "psql -At" or "mariadb --raw", which do not double backslashes`,
      );
    const entries = Object.entries(row).map(([name, value]) => [plainName(name), value] as const);
    yield { line, values: Object.fromEntries(entries) };
  }
}

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

async function* csvRows(path: string, header: Header): AsyncGenerator<FileRow> {
  const { names, delimiter, hasEscapes } = header;
  const repeated = names.find((name, place) => name && names.indexOf(name) !== place);
  if (repeated) throw fileError(`its header has the column ${repeated} twice`);
  const parser = parse({
    delimiter,
    record_delimiter: '\n',
    quote: !hasEscapes,
    trim: !hasEscapes,
    relax_column_count: true,
    max_record_size: MAX_ROW_LENGTH,
    info: true,
  });
  // An error of the file destroys the parser, and so comes out of the loop below.
  pipeline(linesBelow(path, header), parser, () => undefined);
  try {
    for await (const { record, info } of parser as AsyncIterable<{
      record: string[];
      info: Info;
    }>) {
      if (record.some((cell) => cell.trim())) yield toRow(record, info.lines, header);
    }
  } catch (error) {
    throw error instanceof CsvError ? fileError(`it is not valid CSV. ${error.message}`) : error;
  }
}

/** The title and the header become empty lines, so that the parser counts lines as the file does. */
async function* linesBelow(path: string, header: Header): AsyncGenerator<string> {
  let line = 0;
  for await (const text of linesOf(path)) yield (line += 1) > header.line ? `${text}\n` : '\n';
}

function toRow(cells: string[], line: number, { names, hasEscapes }: Header): FileRow {
  const namedColumns = names.findLastIndex(Boolean) + 1;
  if (cells.length < namedColumns || cells.slice(names.length).some((cell) => cell.trim()))
    throw fileError(`the header has ${namedColumns} columns, but line ${line} has ${cells.length}`);
  const entries = names.map((name, place) => {
    const cell = cells[place] ?? '';
    if (NULL.test(cell.trim())) return [name, null] as const;
    return [name, hasEscapes ? readTabbedCell(cell) : cell] as const;
  });
  return { line, values: Object.fromEntries(entries) };
}

/** A spreadsheet also writes files with tabs. It quotes a cell that has a quote or a comma, and escapes no backslash. */
function readTabbedCell(cell: string): string {
  const [, quoted] = /^"((?:[^"]|"")*)"$/.exec(cell) ?? [];
  const text = quoted && /[",]/.test(quoted) ? quoted.replaceAll('""', '"') : cell;
  const hasOnlyEscapes = !text.replace(/\\[\\tnr0]/g, '').includes('\\');
  return hasOnlyEscapes ? text.replace(/\\(.)/g, (_, key: string) => ESCAPES[key] ?? key) : text;
}
