import { hasCode, PasskeyClientError } from '../errors.js';
import type { SessionChange } from '../types.js';
import type { PasskeyEventMap } from './events.js';
import { PasskeyElement } from './passkey.element.js';

/**
 * The element `<passkey-signed-out>`, which only the ready-made account page has. When the session ends, in this tab
 * or another, it takes everything that is marked `data-private` off the page, and says that the user must sign in.
 */
export class PasskeySignedOutElement extends PasskeyElement {
  private isCleared = false;

  protected start(): void {
    const signal = this.stopSignal;
    const onError = ({ detail, target }: PasskeyEventMap['passkey-error']) => {
      if (target !== this && hasCode(detail, 'unauthenticated')) this.clearPage();
    };
    // The session ends with the deletion of its passkey, and the user must still learn that it was deleted.
    const onChange = ({ detail }: PasskeyEventMap['passkey-change']) => {
      if (detail.change === 'deleted' && detail.passkey.current) this.announce('deleted');
    };
    addEventListener('passkey-error', onError, { signal });
    addEventListener('passkey-change', onChange, { signal });
  }

  protected override sessionChanged({ signedIn }: SessionChange): void {
    if (!signedIn) this.clearPage();
    else if (this.isCleared) location.reload();
  }

  private clearPage(): void {
    // These two say themselves what has happened, and what to do next.
    const cause = document.querySelector('passkey-logout[data-busy], [data-locking-down]');
    for (const part of document.querySelectorAll('[data-private]'))
      if (!part.contains(cause)) part.remove();
    this.isCleared = true;
    if (cause) return;
    this.toggleAttribute('data-shown', true);
    this.fail(new PasskeyClientError('unauthenticated', 'The session has ended.'), () => {
      location.reload();
    });
    this.nextSteps.querySelector<HTMLElement>('a, button')?.focus();
  }
}
