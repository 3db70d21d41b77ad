import type { ImportProgress } from '../../../core/passkeys/importing/bulk-import.types.js';
import type { Terminal } from '../terminal.js';

const WIDTH = 30;
const REDRAW_MS = 100;
const ERASE_LINE = '\x1b[K';

/** Draws only on a terminal, so that a log file stays clean. */
export class ProgressBar {
  private drawnAt = -Infinity;

  constructor(
    private readonly output: Terminal['stderr'],
    private readonly total: number,
  ) {}

  update({ processed, failed }: ImportProgress): void {
    const isDue = performance.now() - this.drawnAt >= REDRAW_MS || processed === this.total;
    if (!this.output.isTTY || !isDue) return;
    this.drawnAt = performance.now();
    const bar = '#'.repeat((WIDTH * processed) / this.total).padEnd(WIDTH, '.');
    const line = `[${bar}] ${processed} of ${this.total} rows, ${failed} failed`;
    // The cursor returns to the start, so that the next bar or a line of the log replaces this one.
    this.output.write(`${ERASE_LINE}${line.slice(0, (this.output.columns || 80) - 1)}\r`);
  }

  clear(): void {
    if (this.output.isTTY) this.output.write(ERASE_LINE);
  }
}
