import { hasCode } from '../errors.js';
import type { SessionChange } from '../types.js';
import { PasskeyElement } from './passkey.element.js';
import { reloadPage } from './reload-state.js';

/**
 * The base class of the elements that show a part of the signed-in user's account. A single-page app may keep
 * them on the screen after a logout, so they then show nothing until the next login.
 */
export abstract class AccountElement extends PasskeyElement {
  /** The name of the account whose data the element has loaded, if it knows that name. */
  protected loadedAccount?: string;
  private isSignedOut = false;

  abstract refresh(): Promise<void>;

  protected start(): void {
    this.isSignedOut = false;
    this.draw(this.content);
    void this.refresh();
  }

  protected override sessionChanged({ signedIn, user, fromElsewhere }: SessionChange): void {
    if (!signedIn) {
      this.isSignedOut = true;
      this.draw(this.content);
      this.announce();
    } else if (fromElsewhere) void this.followOtherTab();
    // A token that the app has only renewed comes without a user, and must not take new codes away.
    else if (user || this.isSignedOut) this.restart();
  }

  protected override fail(error: unknown, retry?: () => unknown): void {
    // This is the failure of a call that the logout has cut short.
    if (this.isSignedOut && hasCode(error, 'unauthenticated', 'cancelled')) return;
    super.fail(error, retry);
  }

  /** Another tab has signed in, or has only renewed the token that the tabs share. */
  private async followOtherTab(): Promise<void> {
    const accountOfPage = this.getAttribute('account');
    const shown = accountOfPage ?? this.loadedAccount;
    const current = shown && (await this.passkeys.accountName().catch(() => undefined));
    if (accountOfPage && current && current !== accountOfPage) reloadPage();
    // On a page that names its account, each action checks that again, so a failed check may leave all as it is.
    else if (this.isSignedOut || (!accountOfPage && (!current || current !== shown)))
      this.restart();
  }
}
