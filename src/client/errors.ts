import type { PasskeyErrorCode } from '../core/errors/error-codes.js';

/**
 * Why a call of the client failed. If the server refused the call, this is the server's error code. Otherwise
 * it is one of these:
 * - `cancelled`: the user closed the prompt, the prompt timed out, or the browser found no passkey.
 * - `already_registered`: this device or password manager already has a passkey for the user.
 * - `unsupported`: the browser has no WebAuthn on this page, or the device cannot do what the server
 *   requires.
 * - `wrong_domain`: the page is not on the domain that the passkeys belong to.
 * - `authenticator_failed`: any other failure in the browser.
 * - `storage_failed`: at a logout, your own `tokenStorage` could not remove the token.
 * - `network`: the server did not respond, or not within `timeoutMs`.
 * - `server_error`: the server's response had no error code.
 */
export type PasskeyClientErrorCode =
  | PasskeyErrorCode
  | 'cancelled'
  | 'already_registered'
  | 'unsupported'
  | 'wrong_domain'
  | 'authenticator_failed'
  | 'storage_failed'
  | 'network'
  | 'server_error';

/**
 * The error that a method of `PasskeyClient` throws when it fails.
 *
 * @example
 * ```ts
 * try {
 *   await passkeys.login();
 * } catch (error) {
 *   const isCancelled = error instanceof PasskeyClientError && error.code === 'cancelled';
 *   if (!isCancelled) throw error;
 * }
 * ```
 */
export class PasskeyClientError extends Error {
  override readonly name = 'PasskeyClientError';
  /** The HTTP status, if the server responded. */
  readonly status?: number;
  /** The parsed body of the server's response, if it was JSON. */
  readonly body?: unknown;

  constructor(
    readonly code: PasskeyClientErrorCode,
    message: string,
    { status, body, cause }: { status?: number; body?: unknown; cause?: unknown } = {},
  ) {
    super(message, { cause });
    this.status = status;
    this.body = body;
  }
}

export function unsupported(): PasskeyClientError {
  return new PasskeyClientError('unsupported', 'Passkeys need a recent browser, and https.');
}

export function cancelledByLogout(): PasskeyClientError {
  return new PasskeyClientError('cancelled', 'The user has signed out.');
}

export function hasCode(error: unknown, ...codes: PasskeyClientErrorCode[]): boolean {
  return error instanceof PasskeyClientError && codes.includes(error.code);
}

/** Whether the server refused a request because of this field of its body. */
export function isInvalidField(error: unknown, field: string): boolean {
  if (!(error instanceof PasskeyClientError) || error.code !== 'validation_failed') return false;
  return field in ((error.body as { errors?: object } | undefined)?.errors ?? {});
}

/**
 * Finds the server's own error body, which an exception filter or GraphQL may have put inside another. It
 * leaves out `data`, because in a GraphQL result that may hold what other users wrote.
 */
export function findErrorBody(
  value: unknown,
  code?: PasskeyErrorCode,
  depth = 0,
): object | undefined {
  // An app may pass an error object that refers to itself.
  if (depth > 5 || !value || typeof value !== 'object') return undefined;
  const { data, ...fields } = value as Record<string, unknown>;
  if (code ? fields.code === code : fields.code && fields.statusCode) return value;
  return Object.values(fields)
    .map((field) => findErrorBody(field, code, depth + 1))
    .find(Boolean);
}

/**
 * Returns the JSON body of a successful response, and throws a `PasskeyClientError` for any other response. A
 * body that is not JSON, such as a proxy's HTML page, is an error even if the status is 200.
 */
export async function readResponseBody<T>(response: Response): Promise<T> {
  const { ok, status } = response;
  const body: unknown = await response.json().catch(() => undefined);
  if (ok && (body !== undefined || status === 204)) return body as T;
  const { code, message } = (findErrorBody(body) ?? body ?? {}) as {
    code?: PasskeyErrorCode;
    message?: string;
  };
  // A proxy that wants a password of its own answers 401 too, but the request has not reached the app.
  const isFromProxy = /^(basic|digest|negotiate|ntlm)\b/i.test(
    response.headers.get('WWW-Authenticate') ?? '',
  );
  throw new PasskeyClientError(
    code ?? (status === 401 && !isFromProxy ? 'unauthenticated' : 'server_error'),
    message ?? `The server answered ${status}.`,
    { status, body },
  );
}

/** Resolves to false if the app says that nobody is signed in. It throws for any other failure. */
export async function isAnswerForUser(response: Response): Promise<boolean> {
  try {
    await readResponseBody(response);
    return true;
  } catch (error) {
    if (response.status === 401 && !hasCode(error, 'server_error')) return false;
    throw error;
  }
}
