import { withTimeout } from './timeout.js';

/** Runs the pieces of work that have the same key one after the other. Other keys do not wait for them. */
export class Turns {
  /** For each key that is in use, what starts each piece of work that waits. */
  private readonly waiting = new Map<unknown, Set<() => void>>();

  /** @param what - Names what is waited for, in the error after `maxWaitMs`. */
  constructor(
    private readonly maxWaitMs: number,
    private readonly what: string,
  ) {}

  async run<T>(key: unknown, work: () => Promise<T>): Promise<T> {
    const queue = this.waiting.get(key) ?? new Set();
    if (this.waiting.has(key)) await this.waitIn(queue);
    else this.waiting.set(key, queue);
    try {
      return await work();
    } finally {
      const [startNext] = queue;
      if (startNext) startNext();
      else this.waiting.delete(key);
    }
  }

  countWaiting(key: unknown): number {
    return this.waiting.get(key)?.size ?? 0;
  }

  private waitIn(queue: Set<() => void>): Promise<void> {
    return withTimeout(
      this.maxWaitMs,
      this.what,
      (signal) =>
        new Promise((resolve) => {
          const leave = () => {
            queue.delete(leave);
            resolve();
          };
          queue.add(leave);
          signal.addEventListener('abort', leave);
        }),
    );
  }
}
