import { Logger } from '@nestjs/common';

const TIMEOUT_MS = 250;
const PAUSE_MS = 5000;

/**
 * Protects requests from an optional service that is down, such as Redis. A client library reports errors,
 * but waits for ever if the server hangs. So each call gets a timeout here, and after a failure the service
 * is not called for a few seconds.
 */
export class CircuitBreaker {
  private readonly logger = new Logger('Passkey');
  private pausedUntil = 0;

  /** `warning` is logged each time such a pause begins. */
  constructor(private readonly warning: string) {}

  async run<T>(command: () => Promise<T>, fallback: () => Promise<T> | T): Promise<T> {
    if (Date.now() < this.pausedUntil) return fallback();
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_, reject) => {
      timer = setTimeout(reject, TIMEOUT_MS, `no answer within ${TIMEOUT_MS} ms`);
    });
    try {
      return await Promise.race([command(), timeout]);
    } catch (error) {
      if (Date.now() >= this.pausedUntil) this.logger.warn(`${this.warning} (${String(error)})`);
      this.pausedUntil = Date.now() + PAUSE_MS;
      return await fallback();
    } finally {
      clearTimeout(timer);
    }
  }
}
