import type { TokenStorage } from './client-options.js';
import { PasskeyClientError } from './errors.js';
import { abortOpenRequest } from './open-request.js';
import { Tabs, type TabEvent } from './tabs.js';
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
  /**
   * Whether the page has reason to show a user as signed in. It stays true when the session ends behind the page's
   * back, so that nobody else is then signed in under that user's name.
   */
  pageHasUser = false;
  /** What a logout has not been able to end on the server. The next logout tries again with it. */
  unended?: Identity;

  private readonly tabs: Tabs;
  /** The times of the last events in any tab that this client has acted on. */
  seen: Record<TabEvent, number>;
  private logouts = 0;
  /** Counts the logouts, and also the times when the app has taken the token away. */
  private ends = 0;
  private readonly listeners = new Set<(change: SessionChange) => void>();
  /** Numbers the reads and the changes, so that a slow read or write cannot undo a later one. */
  private lastNumber = 0;
  /** The number of the read or the change that `token` comes from. */
  private numberOfToken = 0;
  /** The last write, from its start until it has succeeded. Until then, the storage is out of date. */
  private openWrite?: Promise<boolean>;

  constructor(
    private readonly storage: TokenStorage | undefined,
    baseUrl: () => string,
  ) {
    this.tabs = new Tabs(baseUrl, () => void this.read());
    this.seen = this.tabs.times();
    void this.read();
  }

  /**
   * Returns the token and the proof as they are at the moment of the call. The token comes from the storage,
   * where another tab or the app may have changed it.
   */
  async read(): Promise<Identity> {
    this.catchUp();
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
    if (token && this.tabs.wasHeldAtLogout(token)) {
      token = undefined;
      if (number > this.numberOfToken) void this.change(undefined);
    }
    if (number > this.numberOfToken) {
      this.numberOfToken = number;
      if (!token) this.tabs.noteHeldToken(undefined);
      if (token !== this.token) {
        this.hold(token);
        this.report({ signedIn: !!token, fromElsewhere: true });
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
    if (isStored && this.openWrite === write) {
      this.openWrite = undefined;
      if (write && !token) this.tabs.noteHeldToken(undefined);
    }
    return isStored;
  }

  /** Starts the session of a login. Without a token it is in a cookie, which all tabs share. */
  start(token: string | undefined, change: SessionChange): Promise<boolean> {
    // An earlier logout in another tab must not end the session that starts now.
    this.catchUp();
    this.pageHasUser = true;
    if (!token) this.seen = this.tabs.announce('cookieLogin');
    return this.change(token, change);
  }

  /** Forgets the user, in this client or with `inAllTabs` everywhere. It resolves as `change` does. */
  end(inAllTabs: boolean): Promise<boolean> {
    if (inAllTabs) this.seen = this.tabs.announce('logout');
    if (inAllTabs || this.token) this.ends += 1;
    this.pageHasUser = false;
    return this.change(undefined, { signedIn: false });
  }

  /** Stops the calls that have begun. The page's prompt closes, and later steps fail at their checkpoints. */
  stopCalls(): void {
    this.logouts += 1;
    abortOpenRequest();
  }

  /**
   * Returns a function that tells whether there was a logout since now. A call that signs somebody in needs only this,
   * because an app may clear an expired token at any time.
   */
  watchForLogout(): () => boolean {
    this.catchUp();
    const { logouts } = this;
    return () => {
      this.catchUp();
      return logouts !== this.logouts;
    };
  }

  /**
   * Returns a check for the later steps of a call. It throws if the user has signed out since now. With
   * `beforeSending`, it also throws if a request would now carry the cookie of another login.
   */
  checkpoint(): (beforeSending?: boolean) => void {
    this.catchUp();
    const { ends, seen } = this;
    return (beforeSending) => {
      this.catchUp();
      if (ends !== this.ends || (beforeSending && seen.cookieLogin !== this.seen.cookieLogin))
        throw new PasskeyClientError('unauthenticated', 'The session of this call has ended.');
    };
  }

  /** Sets a new token of the same login, so the proof stays. The listeners hear only of a first token. */
  renew(token: string): void {
    this.catchUp();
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
    this.catchUp();
    this.listeners.add(entry);
    this.updateWatch();
    return () => {
      this.listeners.delete(entry);
      this.updateWatch();
    };
  }

  /** Acts on a logout or a login that another tab, or another client of this page, has made since the last call. */
  catchUp(): void {
    const before = this.seen;
    const { logout, cookieLogin } = (this.seen = this.tabs.times());
    if (logout > before.logout) {
      this.ends += 1;
      this.numberOfToken = this.lastNumber += 1;
      this.hold(undefined);
      this.stopCalls();
      this.report({ signedIn: false, fromElsewhere: true });
    }
    if (cookieLogin > Math.max(before.cookieLogin, logout) && !this.token) {
      this.hold(undefined);
      this.report({ signedIn: true, fromElsewhere: true });
    }
  }

  /** A listener that throws must not turn a login that succeeded into one that failed. */
  private report(change: SessionChange): void {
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
    this.proof = this.unended = undefined;
    this.login += 1;
    if (token) this.pageHasUser = true;
    if (token && this.storage) this.tabs.noteHeldToken(token);
    this.updateWatch();
  }

  /** A client that has no token and no listener catches up at its next call, so the page need not keep it alive. */
  private updateWatch(): void {
    this.tabs.watch(!!this.token || this.listeners.size > 0);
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
