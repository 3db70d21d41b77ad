import type { HttpExchange } from '../request/http-exchange.js';
import type { ObjectLiteral } from './object-literal.js';
import { callable, optional, type ReadersOf } from './readers.js';

/** The body that the module has made for a passkey that was added, changed or deleted. */
export interface PasskeyBody {
  passkey: {
    id: number;
    label: string;
    credential_id: string;
    created_at: string;
    last_used_at: string | null;
    enabled: boolean;
    transports: string[];
    backed_up: boolean;
    aaguid: string;
    provider: string | null;
  };
}

/** The passkey's owner, and the request that made the change. */
export interface PasskeyChange<User extends object = ObjectLiteral> extends HttpExchange {
  user: User;
}

/**
 * The options that shape the answers of the routes that change a passkey. Each runs after the change has been
 * stored. An object is sent with the status 200, and `undefined` makes the answer a 204.
 */
export interface ResponseOptions<User extends object = ObjectLiteral> {
  /**
   * Returns the body that `/register` responds with. If the request also signs the user in, `body` has the
   * fields of `/login` too, as `loginResponse` made them. The browser client needs `passkey` and `token`.
   * @default (body) => body
   * @example
   * ```ts
   * registerResponse: (body) => ({ ...body, next: '/welcome' }),
   * ```
   */
  registerResponse?(
    body: PasskeyBody & Record<string, unknown>,
    change: PasskeyChange<User>,
  ): object | undefined | Promise<object | undefined>;
  /**
   * Returns the body that `PATCH /:id` responds with. The browser client needs `passkey`.
   * @default (body) => body
   */
  updateResponse?(
    body: PasskeyBody,
    change: PasskeyChange<User>,
  ): object | undefined | Promise<object | undefined>;
  /**
   * Returns the body that `DELETE /:id` responds with. `body` has the passkey that was deleted.
   * @default a 204, without a body
   */
  deleteResponse?(
    body: PasskeyBody,
    change: PasskeyChange<User>,
  ): object | undefined | Promise<object | undefined>;
}

const responseShaper = optional(callable<(body: PasskeyBody, change: PasskeyChange) => unknown>());

export const RESPONSE_OPTION_READERS = {
  registerResponse: responseShaper,
  updateResponse: responseShaper,
  deleteResponse: responseShaper,
} satisfies ReadersOf<ResponseOptions>;
