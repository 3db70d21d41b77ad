import type { LoggerService } from '@nestjs/common';
import { format } from 'node:util';
import { indented, toText, type Terminal } from '../terminal.js';

/** Writes Nest's log to standard error. A line may quote a user, so it is escaped. */
export class TerminalLogger implements LoggerService {
  /** What the module warned of at start-up. Only `check` shows these, so that they do not come with every command. */
  readonly startUpWarnings: string[] = [];
  isStartingUp = true;

  constructor(private readonly terminal: Terminal) {}

  log(...parts: unknown[]): void {
    this.write(parts);
  }

  warn(...parts: unknown[]): void {
    if (this.isStartingUp && parts.at(-1) === 'Passkey')
      this.startUpWarnings.push(String(parts[0]));
    else this.write(parts);
  }

  error(...parts: unknown[]): void {
    this.write(parts);
  }

  fatal(...parts: unknown[]): void {
    this.write(parts);
  }

  /** Nest passes the logger's name last. */
  private write(parts: unknown[]): void {
    const given = parts.filter((part) => part !== undefined).map((part) => format('%s', part));
    const name = given.length > 1 ? given.pop() : undefined;
    this.terminal.stderr.write(toText(indented(`[${name ?? 'Nest'}] ${given.join('\n')}`)));
  }
}
