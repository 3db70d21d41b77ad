import type { SessionChange } from '../types.js';
import { PasskeyElement } from './passkey.element.js';

/**
 * The base class of the elements that show a part of the signed-in user's account. A single-page app may keep
 * them on the screen after a logout, so they then show nothing until the next login.
 */
export abstract class AccountElement extends PasskeyElement {
  private isSignedOut = false;

  abstract refresh(): Promise<void>;

  protected start(): void {
    // In cookie mode each element may have a client of its own, which does not hear of another's lock-down.
    const onLockDown = this.sessionChanged.bind(this, { signedIn: false });
    addEventListener('passkey-lock-down', onLockDown, { signal: this.stopSignal });
    this.isSignedOut = false;
    this.draw(this.content);
    void this.refresh();
  }

  protected override sessionChanged({ signedIn, user }: SessionChange): void {
    if (!signedIn) {
      this.isSignedOut = true;
      this.draw(this.content);
      this.announce();
    } else if (user || this.isSignedOut) {
      // A token that the app has only renewed comes without a user, and must not take new codes away.
      this.restart();
    }
  }
}
