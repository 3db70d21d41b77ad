import { PasskeyClientError } from './errors.js';
import type { PasskeyClientOptions } from './types.js';

/** The served script replaces this with the place that it came from. */
export const defaults = { baseUrl: '/api/passkeys' };

/** The way to the app's server, and the token and proof that go along. */
export class Connection {
  token?: string;
  proof?: string;

  constructor(private readonly options: PasskeyClientOptions) {}

  /** A request to one of the module's routes. */
  to(method: string, path: string, body?: object, bearer?: string): Request {
    return new Request(path ? `${this.base}/${path}` : this.base, {
      method,
      headers: {
        ...(body && { 'Content-Type': 'application/json' }),
        ...(bearer && { Authorization: `Bearer ${bearer}` }),
      },
      body: body && JSON.stringify({ ...this.options.fields, ...body }),
    });
  }

  urlOf(path: string): URL {
    return new URL(path, new URL(this.base, location.href));
  }

  isOwn({ url }: Request): boolean {
    return new URL(url).origin === this.urlOf('/').origin;
  }

  /** The request's own headers come before the configured ones, and those before the token. */
  async send(request: Request, proof = this.proof): Promise<Response> {
    const { headers: given, credentials } = this.options;
    const headers = new Headers(typeof given === 'function' ? await given() : given);
    request.headers.forEach((value, name) => {
      headers.set(name, value);
    });
    if (this.token && !headers.has('Authorization'))
      headers.set('Authorization', `Bearer ${this.token}`);
    if (proof) headers.set('X-Passkey-Proof', proof);
    return fetch(request, { headers, credentials }).catch((cause: unknown) => {
      if (request.signal.aborted) throw cause;
      throw new PasskeyClientError('network', 'The server could not be reached.', { cause });
    });
  }

  private get base(): string {
    return (this.options.baseUrl ?? defaults.baseUrl).trim().replace(/\/+$/, '');
  }
}
