import type { PasskeyErrorCode } from '../errors/error-codes.js';

/** One of the server's codes, or what went wrong before it could give one. */
export type PasskeyClientErrorCode =
  | PasskeyErrorCode
  | 'cancelled'
  | 'already_registered'
  | 'unsupported'
  | 'wrong_domain'
  | 'authenticator_failed'
  | 'network'
  | 'server_error';

/** Every failure of the client. `status` and `body` are set where the server answered. */
export class PasskeyClientError extends Error {
  override readonly name = 'PasskeyClientError';
  readonly status?: number;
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

/** Browsers say NotAllowedError for a closed prompt, a timeout and "no passkey here" alike. */
const BROWSER_ERRORS: Partial<Record<string, PasskeyClientErrorCode>> = {
  NotAllowedError: 'cancelled',
  AbortError: 'cancelled',
  InvalidStateError: 'already_registered',
  NotSupportedError: 'unsupported',
  ConstraintError: 'unsupported',
  SecurityError: 'wrong_domain',
};

export function fromBrowser(cause: unknown): PasskeyClientError {
  const { name, message } = cause as Error;
  return new PasskeyClientError(BROWSER_ERRORS[name] ?? 'authenticator_failed', message, { cause });
}

export function hasCode(error: unknown, ...codes: PasskeyClientErrorCode[]): boolean {
  return error instanceof PasskeyClientError && codes.includes(error.code);
}

/** The body of a success. A proxy's page, in place of JSON, is a `server_error` under any status. */
export async function readAnswer<T>(response: Response): Promise<T> {
  const { ok, status } = response;
  const body: unknown = await response.json().catch(() => undefined);
  if (ok && (body !== undefined || status === 204)) return body as T;
  const { code, message } = (body ?? {}) as { code?: PasskeyErrorCode; message?: string };
  throw new PasskeyClientError(
    code ?? (status === 401 ? 'unauthenticated' : 'server_error'),
    message ?? `The server answered ${status}.`,
    { status, body },
  );
}
