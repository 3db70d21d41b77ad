import { isInPage, readNote, writeNote } from './web-storage.js';

/** A login with a bearer token is not among these, because it changes nothing for the other tabs. */
export type TabEvent = 'logout' | 'cookieLogin';

/** The event `storage` reaches only other tabs, so this one tells the other clients of the same page. */
const PAGE_EVENT = 'nestjs-passkey:tabs';

/** The latest time that this page has seen for each key. An app may empty `localStorage` at a logout. */
const latestTimes = new Map<string, number>();

function noteTime(key: string, time: unknown): number {
  const latest = Math.max(latestTimes.get(key) ?? 0, Number(time) || 0);
  latestTimes.set(key, latest);
  return latest;
}

/**
 * Lets all clients of one server, in all tabs of a browser, learn of each other's logouts. It keeps the time of the
 * last one in `localStorage`. Unlike a message, that also reaches a page which was frozen, unloaded or in the
 * back/forward cache at the time. Outside a browser page it does nothing.
 */
export class Tabs {
  /** The client's `baseUrl`. It is empty outside a browser page. */
  private readonly server: string = '';
  private heldTokenNote?: string;

  /** `onNews` runs whenever something may have happened elsewhere, but only while `watch` is on. */
  constructor(
    baseUrl: () => string,
    private readonly onNews: () => void,
  ) {
    try {
      if (isInPage()) this.server = baseUrl();
    } catch {
      // A simulated page, as in an app's unit tests, may be unable to resolve the address. A request would say so.
    }
  }

  watch(isOn: boolean): void {
    if (!this.server) return;
    for (const type of ['storage', 'pageshow', PAGE_EVENT])
      window[isOn ? 'addEventListener' : 'removeEventListener'](type, this.onEvent);
  }

  /** When each event last happened, or 0 if it never did. */
  times(): Record<TabEvent, number> {
    const timeOf = (event: TabEvent) =>
      this.server ? noteTime(this.keyOf(event), readNote('localStorage', this.keyOf(event))) : 0;
    return { logout: timeOf('logout'), cookieLogin: timeOf('cookieLogin') };
  }

  /** Records the event as the latest, even if the clock has been set back. Returns the new `times`. */
  announce(event: TabEvent): Record<TabEvent, number> {
    if (this.server) {
      const time = Math.max(Date.now(), ...Object.values(this.times())) + 1;
      writeNote('localStorage', this.keyOf(event), String(noteTime(this.keyOf(event), time)));
      queueMicrotask(() => dispatchEvent(new Event(PAGE_EVENT)));
    }
    return this.times();
  }

  /** Notes which token this tab's storage has now, for `wasHeldAtLogout`. */
  noteHeldToken(token: string | undefined): void {
    this.heldTokenNote = token && `${this.times().logout} ${endOf(token)}`;
    writeNote('sessionStorage', this.keyOf('held'), this.heldTokenNote);
  }

  /**
   * Whether a stored token is one that this tab had before the last logout. Any other token must stay, because the
   * storage may be shared, and hold the next person's token by now.
   */
  wasHeldAtLogout(token: string): boolean {
    return [this.heldTokenNote, readNote('sessionStorage', this.keyOf('held'))].some(
      (note) => note?.endsWith(` ${endOf(token)}`) && parseInt(note) < this.times().logout,
    );
  }

  private readonly onEvent = (event: Event) => {
    const { key, newValue } = event as Partial<StorageEvent>;
    if (key === this.keyOf('logout')) noteTime(key, newValue);
    this.onNews();
  };

  private keyOf(name: string): string {
    return `nestjs-passkey:${name}:${this.server}`;
  }
}

/** This is enough to know a token again, and of no use to a thief. */
function endOf(token: string): string {
  return token.slice(-8);
}
