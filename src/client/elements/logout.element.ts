import type { PasskeyClient } from '../client.js';
import { remember } from '../device-memory.js';
import { hasCode } from '../errors.js';
import type { Child } from './dom.js';
import { PasskeyElement } from './passkey.element.js';

/** The name of the note that the server has not confirmed the last logout. */
export const unconfirmedLogout = (client: PasskeyClient) => `signing out ${client.server.base}`;

const UNCONFIRMED_MS = 3_600_000;

/**
 * The element `<passkey-logout>`: a button that signs the user out. It then dispatches the event
 * `passkey-logout`, and goes to `return-to`.
 *
 * @example
 * ```html
 * <passkey-logout return-to="/"></passkey-logout>
 * ```
 */
export class PasskeyLogoutElement extends PasskeyElement {
  protected override readonly endsSession = true;

  protected start(): void {
    this.draw(this.content, () => [this.button('signOut', () => this.act(() => this.signOut()))]);
    this.announce();
  }

  protected override messageFor(error: unknown): string {
    return hasCode(error, 'storage_failed') ? super.messageFor(error) : this.say('notSignedOut');
  }

  /** The element's own button is the way to try again. */
  protected override nextStepsFor(): Child[] {
    return [];
  }

  private async signOut(): Promise<void> {
    this.announce('signingOut');
    const note = unconfirmedLogout(this.passkeys);
    remember(note, UNCONFIRMED_MS);
    await this.passkeys.logout({ keepDevice: this.isOn('keep-device') }).finally(() => {
      this.announce();
    });
    remember(note, 0);
    this.announce('signedOut');
    this.emit('passkey-logout', undefined);
    this.leave();
  }
}
