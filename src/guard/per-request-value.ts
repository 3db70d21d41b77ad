import { setupError } from '../errors/setup-error.js';
import type { PasskeyRequest } from '../request/http-exchange.js';

/**
 * Carries what a guard found out about a request to that request's handler. The value is not a property of
 * the request, so no other code can set or change it.
 */
export class PerRequestValue<Value extends object | string> {
  private readonly values = new WeakMap<PasskeyRequest, Value>();

  /**
   * @param messageIfMissing - The error for a handler that asks for the value, although its guard has not
   * run.
   */
  constructor(private readonly messageIfMissing: string) {}

  set(request: PasskeyRequest, value: Value): void {
    this.values.set(request, value);
  }

  has(request: PasskeyRequest): boolean {
    return this.values.has(request);
  }

  get(request: PasskeyRequest): Value {
    const value = this.values.get(request);
    if (!value) throw setupError(this.messageIfMissing);
    return value;
  }
}
