import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { CommandError } from './command-error.js';

export interface Terminal {
  stdin: Readable & { isTTY?: boolean };
  /** Questions, progress and logs go here. */
  stderr: Writable & { isTTY?: boolean; columns?: number };
  /** Writes to standard output, which gets only the result. */
  print(text: string): Promise<unknown>;
}

/** These could move the cursor, start an escape sequence or a new line, or reorder the text around them. */
const CONTROLS = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

function escapeControls(text: string): string {
  return text.replace(CONTROLS, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** All text for a person goes through this function, so that users' text stays text. */
export function toText(lines: string[]): string {
  return lines.map((line) => `${escapeControls(line)}\n`).join('');
}

/** `JSON.stringify` leaves some controls as they are. Escaping those too changes no value. */
export function toJson(value: object): string {
  return toText(JSON.stringify(value, undefined, 2).split('\n'));
}

/** Splits a message into lines. All but the first are indented, so that none can pass for a result. */
export function indented(message: string): string[] {
  return message.replaceAll('\n', '\n  ').split('\n');
}

/** Returns the lines of a table. Put users' text in the last column, where wide characters shift nothing. */
export function table(rows: (string | number)[][]): string[] {
  const cells = rows.map((row) => row.map((cell) => escapeControls(String(cell))));
  const widths = cells[0]?.map((_, column) =>
    Math.max(...cells.map((row) => row[column]?.length ?? 0)),
  );
  return cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths?.[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Resolves only if a person at the terminal says yes to what `warning` describes. */
export async function confirm({ stdin, stderr }: Terminal, warning: string): Promise<void> {
  if (!stdin.isTTY || !stderr.isTTY)
    throw new CommandError(
      'not_confirmed',
      'Nothing was changed, because there is no terminal to ask at. Add --yes to go on without a question.',
    );
  stderr.write(`${toText([warning])}Go on? [y/N] `);
  let answer = '';
  for await (answer of createInterface({ input: stdin })) break;
  if (!/^y(es)?$/i.test(answer.trim()))
    throw new CommandError('not_confirmed', 'Nothing was changed.');
}
