import { Logger } from '@nestjs/common';

const TIMEOUT_MS = 250;
const REST_MS = 5000;

/**
 * For a service that we can do without, such as Redis. Its clients report errors, but wait for ever on a
 * server that hangs. After a call that fails or takes too long, the service is left alone for a while.
 */
export class CircuitBreaker {
  private readonly logger = new Logger('Passkey');
  private restsUntil = 0;

  /** `warning` is logged each time the service is given a rest. */
  constructor(private readonly warning: string) {}

  async run<T>(command: () => Promise<T>, fallback: () => Promise<T> | T): Promise<T> {
    if (Date.now() < this.restsUntil) return fallback();
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_, reject) => {
      timer = setTimeout(reject, TIMEOUT_MS, `no answer within ${TIMEOUT_MS} ms`);
    });
    try {
      return await Promise.race([command(), timeout]);
    } catch (error) {
      if (Date.now() >= this.restsUntil) this.logger.warn(`${this.warning} (${String(error)})`);
      this.restsUntil = Date.now() + REST_MS;
      return await fallback();
    } finally {
      clearTimeout(timer);
    }
  }
}
