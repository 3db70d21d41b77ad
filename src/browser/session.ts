import type { TokenStorage } from './client-options.js';
import type { SessionChange } from './types.js';

/** What tells the server who sends a request. */
export interface Identity {
  /** The bearer token, which signs the user in. */
  token?: string;
  /** The server's statement that the signed-in user has also used a passkey. It is never stored. */
  proof?: string;
  /** Numbers the logins of this client. A renewed token keeps its number. */
  login?: number;
}

/** Holds the user's token and proof, keeps the token in the app's storage, and reports when it changes. */
export class Session implements Identity {
  token?: string;
  proof?: string;
  login = 0;

  private readonly listeners = new Set<(change: SessionChange) => void>();
  /** Numbers the reads and the changes, so that a slow read or write cannot undo a later one. */
  private lastNumber = 0;
  /** The number of the read or the change that `token` comes from. */
  private numberOfToken = 0;
  /** The last write, from its start until it has succeeded. Until then, the storage is out of date. */
  private openWrite?: Promise<boolean>;

  constructor(private readonly storage: TokenStorage | undefined) {
    void this.read();
  }

  /**
   * Returns the token and the proof as they are at the moment of the call. The token comes from the storage,
   * where another tab or the app may have changed it.
   */
  async read(): Promise<Identity> {
    const held = { token: this.token, proof: this.proof, login: this.login };
    if (!this.storage || this.openWrite) return held;
    const number = (this.lastNumber += 1);
    let token: string | undefined;
    try {
      // If the storage is not async, nothing is awaited, and a new client has its token at once.
      const stored = this.storage.get();
      token = (stored && typeof stored === 'object' ? await stored : stored) ?? undefined;
    } catch (error) {
      warn('get', error);
      return held;
    }
    if (number > this.numberOfToken) {
      this.numberOfToken = number;
      if (token !== this.token) {
        this.hold(token);
        this.report({ signedIn: !!token });
      }
    }
    return token === held.token
      ? held
      : { token, login: token === this.token ? this.login : undefined };
  }

  /**
   * Sets the token at once, and tells the listeners of `change`. The promise resolves to whether the storage
   * now has the same, and never rejects: if the storage fails, the token lives in memory alone.
   */
  async change(token: string | undefined, change?: SessionChange): Promise<boolean> {
    this.numberOfToken = this.lastNumber += 1;
    this.hold(token);
    const write = (this.openWrite = this.storage && store(this.storage, token, this.openWrite));
    if (change) this.report(change);
    const isStored = (await write) ?? true;
    if (isStored && this.openWrite === write) this.openWrite = undefined;
    return isStored;
  }

  /** Sets a new token of the same login, so the proof stays. The listeners hear only of a first token. */
  renew(token: string): void {
    const { proof, login, token: earlier } = this;
    void this.change(token, earlier ? undefined : { signedIn: true });
    Object.assign(this, { proof, login });
  }

  /** The newest token of the login that a request was made with, even if another user has signed in since. */
  tokenOf({ token, login }: Identity): string | undefined {
    return login === this.login ? this.token : token;
  }

  /** Returns a function that ends the listening. */
  listen(listener: (change: SessionChange) => void): () => void {
    // A function of its own lets one listener be added twice, and each be removed alone.
    const entry = listener.bind(undefined);
    // A browser sends the event `storage` when another tab changes `localStorage`.
    const page = typeof document === 'undefined' ? undefined : window;
    const onStorage = () => void this.read();
    this.listeners.add(entry);
    page?.addEventListener('storage', onStorage);
    return () => {
      this.listeners.delete(entry);
      page?.removeEventListener('storage', onStorage);
    };
  }

  /** A listener that throws must not turn a login that succeeded into one that failed. */
  report(change: SessionChange): void {
    for (const listener of [...this.listeners]) {
      try {
        listener(change);
      } catch (error) {
        console.error(error);
      }
    }
  }

  /** A proof belongs to the user of the earlier token, so a new token makes the client forget it. */
  private hold(token: string | undefined): void {
    this.token = token;
    this.proof = undefined;
    this.login += 1;
  }
}

/** Waits for the earlier write, to keep their order. Resolves to whether this one succeeded. */
async function store(
  storage: TokenStorage,
  token: string | undefined,
  earlierWrite?: Promise<boolean>,
): Promise<boolean> {
  if (earlierWrite) await earlierWrite;
  try {
    await (token ? storage.set(token) : storage.remove());
    return true;
  } catch (error) {
    warn(token ? 'set' : 'remove', error);
    // The earlier token may be another user's, and must not come back after a reload.
    if (token) await store(storage, undefined);
    return false;
  }
}

function warn(method: keyof TokenStorage, error: unknown): void {
  console.warn(`PasskeyClient: tokenStorage.${method} failed.`, error);
}
