/** What express-session puts on a request that has passed through it. */
interface RequestWithSession {
  sessionID?: string;
  sessionStore?: {
    get(
      id: string,
      callback: (error?: NodeJS.ErrnoException | null, data?: object | null) => void,
    ): void;
  };
}

/**
 * Reads a request's session from the store again. `request.session` is a copy from when the request arrived,
 * so on an open socket it would outlive a logout. The result is empty if the session has ended, and undefined
 * if express-session never saw the request.
 */
export function currentExpressSession(request: object | undefined): Promise<object | undefined> {
  const { sessionID, sessionStore } = (request ?? {}) as RequestWithSession;
  if (!sessionID || !sessionStore) return Promise.resolve(undefined);
  return new Promise((resolve, reject) => {
    sessionStore.get(sessionID, (error, data) => {
      // By the rules of express-session, a store may report a missing session with this code.
      if (error && error.code !== 'ENOENT') reject(error);
      else resolve(data ?? {});
    });
  });
}
