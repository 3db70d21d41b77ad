import type { PasskeyClient } from '../client.js';
import { PasskeyClientError } from '../errors.js';
import type { LogoutOptions } from '../types.js';
import { Observable } from './observable.js';
import type { PasskeyState } from './types.js';

type SessionState = Partial<Pick<PasskeyState, 'signedIn' | 'user' | 'error'>>;

/** What is known on a server, and in the first render of a page that a server has rendered. */
export const UNKNOWN_SESSION: SessionState = {};

const watcherByClient = new WeakMap<PasskeyClient, SessionWatcher>();

/** Knows whether the user of a client is signed in. Components share it, so the server is asked only once. */
export class SessionWatcher {
  readonly state = new Observable(UNKNOWN_SESSION);
  private isStarted = false;
  /** Counts logins, logouts and questions to the server, so that a late answer cannot undo a newer one. */
  private version = 0;

  private constructor(private readonly client: PasskeyClient) {}

  static of(client: PasskeyClient): SessionWatcher {
    const watcher = watcherByClient.get(client) ?? new SessionWatcher(client);
    watcherByClient.set(client, watcher);
    return watcher;
  }

  /** Starts to watch, for the rest of the page's life. A component calls this when it mounts in a browser. */
  start(): void {
    if (this.isStarted) return;
    this.isStarted = true;
    this.client.onSessionChange(({ signedIn, user }) => {
      this.version += 1;
      // A token that comes without a user, such as from another tab, may have expired.
      const isCertain = !signedIn || !!user;
      this.state.set({ signedIn: isCertain ? signedIn : this.state.get().signedIn, user });
      if (!isCertain) void this.refresh();
    });
    void this.refresh();
  }

  /** The component that asked is often gone before the server answers, so all components get a failure. */
  async logout(choices?: LogoutOptions): Promise<void> {
    await this.client.logout(choices).catch((error: unknown) => {
      if (error instanceof PasskeyClientError) this.state.set({ ...this.state.get(), error });
      throw error;
    });
  }

  async refresh(): Promise<void> {
    const version = (this.version += 1);
    try {
      const signedIn = await this.client.isSignedIn();
      // The answer does not say who is signed in, and the cookie may be another user's by now.
      if (version === this.version) this.state.set({ signedIn });
    } catch (error) {
      if (!(error instanceof PasskeyClientError)) throw error;
      if (version === this.version) this.state.set({ ...this.state.get(), error });
    }
  }
}
