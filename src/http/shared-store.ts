import { Logger } from '@nestjs/common';

const TIMEOUT_MS = 250;
const REST_MS = 5000;

/** The app's Redis client, which is given a rest when it does not answer in time. */
export class SharedStore {
  private readonly logger = new Logger('Passkey');
  private restsUntil = 0;

  constructor(readonly client: Record<string, unknown>) {}

  // The limiter library's own fallback waits for an error, which a hung Redis never gives.
  async run<T>(command: () => Promise<T>, fallback: () => Promise<T>): Promise<T> {
    if (Date.now() < this.restsUntil) return fallback();
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_, reject) => (timer = setTimeout(reject, TIMEOUT_MS)));
    try {
      return await Promise.race([command(), timeout]);
    } catch {
      if (Date.now() >= this.restsUntil)
        this.logger.warn('Redis does not answer; rate limits are counted in memory.');
      this.restsUntil = Date.now() + REST_MS;
      return await fallback();
    } finally {
      clearTimeout(timer);
    }
  }
}
