import { isRemembered } from '../device-memory.js';
import { hasCode, PasskeyClientError } from '../errors.js';
import type { SessionChange } from '../types.js';
import type { Child } from './dom.js';
import type { PasskeyEventMap } from './events.js';
import { unconfirmedLogout } from './logout.element.js';
import { PasskeyElement } from './passkey.element.js';
import { reloadPage } from './reload-state.js';

/**
 * The element `<passkey-signed-out>`, which only the ready-made account page has. When the session ends, in this tab
 * or another, it takes everything that is marked `data-private` off the page, and says that the user must sign in.
 */
export class PasskeySignedOutElement extends PasskeyElement {
  private isCleared = false;
  private isWarning = false;

  protected start(): void {
    const signal = this.stopSignal;
    const onError = ({ detail, target }: PasskeyEventMap['passkey-error']) => {
      if (target !== this && hasCode(detail, 'unauthenticated')) this.clearPage();
    };
    // The session ends with the deletion of its passkey, and the user must still learn that it was deleted.
    const onChange = ({ detail }: PasskeyEventMap['passkey-change']) => {
      if (detail.change === 'deleted' && detail.passkey.current) this.announce('deleted');
    };
    const onNote = () => {
      if (this.isWarning && !this.mayBeSignedIn) this.showState();
    };
    addEventListener('passkey-error', onError, { signal });
    addEventListener('passkey-change', onChange, { signal });
    addEventListener('storage', onNote, { signal });
    // The page was loaded again after a logout that failed.
    if (this.mayBeSignedIn) this.showState();
  }

  protected override sessionChanged({ signedIn }: SessionChange): void {
    if (!signedIn) this.clearPage();
    else if (this.isCleared || this.isWarning) reloadPage();
  }

  protected override messageFor(error: unknown): string {
    return this.isWarning ? this.say('notSignedOut') : super.messageFor(error);
  }

  /** The page has its own button for signing out, and gets it back with a reload. */
  protected override nextStepsFor(error: unknown, retry?: () => unknown): Child[] {
    if (!this.isWarning) return super.nextStepsFor(error, retry);
    return [this.isCleared && retry && this.button('continue', retry)];
  }

  /** Whether the server has not confirmed the last logout, so that the cookie may still work. */
  private get mayBeSignedIn(): boolean {
    const { logout, cookieLogin } = this.passkeys.server.session.seen;
    return logout > cookieLogin && isRemembered(unconfirmedLogout(this.passkeys));
  }

  private clearPage(): void {
    // These say themselves what has happened, and what to do next.
    const cause = document.querySelector('passkey-logout[data-busy], [data-ending-session]');
    for (const part of document.querySelectorAll('[data-private]'))
      if (!part.contains(cause)) part.remove();
    this.isCleared = true;
    if (cause) this.removeAttribute('data-shown');
    else this.showState();
  }

  private showState(): void {
    this.isWarning = this.mayBeSignedIn;
    this.toggleAttribute('data-shown', true);
    this.fail(new PasskeyClientError('unauthenticated', 'The session has ended.'), () => {
      location.reload();
    });
    this.nextSteps.querySelector<HTMLElement>('a, button')?.focus();
  }
}
