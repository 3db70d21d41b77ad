import { hasCode } from '../errors.js';
import { PRIMARY, type Child } from './dom.js';
import { forgetToken, takeTokenFromAddress, tokenBeforeReload } from './link-token.js';
import { ScreensElement } from './screens.element.js';

/**
 * The element `<passkey-confirm-email>`, for the page that the link to a new email leads to. It takes the token from
 * `#token=…` in the page's address. When the user agrees, it changes the email, and dispatches the event
 * `passkey-email-change`. It first signs the user in with a passkey if they are not, unless the attribute `no-login` is set.
 *
 * @example
 * ```html
 * <passkey-confirm-email return-to="/account"></passkey-confirm-email>
 * ```
 */
export class PasskeyConfirmEmailElement extends ScreensElement {
  private token?: string;

  protected start(): void {
    // A link that is pasted into this tab changes only the fragment, so the browser loads no new page.
    const onHashChange = () => {
      const token = takeTokenFromAddress();
      if (token) this.open(token);
    };
    addEventListener('hashchange', onHashChange, { signal: this.stopSignal });
    const token = takeTokenFromAddress();
    if (token || !this.hasStep) this.open(token ?? tokenBeforeReload());
  }

  protected override messageFor(error: unknown): string {
    if (hasCode(error, 'unauthenticated')) return this.say('signInThenOpenLink');
    return super.messageFor(error);
  }

  protected override fail(error: unknown, retry?: () => unknown): void {
    if (!hasCode(error, 'email_link_invalid')) {
      super.fail(error, retry);
      return;
    }
    // A link is also refused if another of the person's accounts is signed in.
    const switchAccount = () => this.act(() => this.signInAndConfirm());
    const content = () => [
      this.lead('email_link_invalid'),
      this.continueLink(),
      !this.isOn('no-login') && this.button('useOtherPasskey', switchAccount),
    ];
    this.showStep({ icon: 'notice', title: 'linkExpired', content });
    this.emit('passkey-error', error);
  }

  /** The user is signed in, so the links to the login and to recovery would not help. */
  protected override nextStepsFor(error: unknown, retry?: () => unknown): Child[] {
    return hasCode(error, 'account_exists') ? [] : super.nextStepsFor(error, retry);
  }

  private open(token: string | undefined): void {
    this.token = token;
    if (!token) {
      const content = () => [this.lead('linkMissingHelp'), this.continueLink()];
      this.showStep({ icon: 'notice', title: 'linkMissing', content });
      return;
    }
    const confirm = () =>
      this.act(() =>
        this.confirm().catch((error: unknown) => {
          if (!hasCode(error, 'unauthenticated') || this.isOn('no-login')) throw error;
          return this.signInAndConfirm();
        }),
      );
    this.showStep({
      icon: 'mail',
      content: () => [
        this.lead('confirmEmailIntro'),
        this.button('confirmEmail', confirm, PRIMARY),
      ],
    });
  }

  private async signInAndConfirm(): Promise<void> {
    this.emit('passkey-login', await this.passkeys.login());
    await this.confirm();
  }

  private async confirm(): Promise<void> {
    await this.passkeys.confirmEmail(this.token ?? '');
    this.token = undefined;
    forgetToken();
    // The email has changed by now, so a failure here must not look as if it had not.
    const email = await this.passkeys.accountName().catch(() => undefined);
    this.showStep({
      icon: 'done',
      title: 'emailChanged',
      content: () => [
        ...(email ? [this.lead('emailChangedHelp'), this.address(email)] : []),
        this.continueLink(),
      ],
    });
    this.emit('passkey-email-change', undefined);
  }
}
