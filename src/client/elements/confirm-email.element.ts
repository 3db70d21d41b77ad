import { hasCode } from '../errors.js';
import { PRIMARY, type Child } from './dom.js';
import { isAnswerLost, refusalOfApp } from './failures.js';
import { forgetToken, takeTokenFromAddress, tokenBeforeReload } from './link-token.js';
import { keepForReload, keptBeforeReload } from './reload-state.js';
import { ScreensElement } from './screens.element.js';

const IS_DONE = 'passkeyEmailChanged';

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
  protected override readonly reportsAfterRemoval = true;
  private token?: string;
  /** The account's email before an attempt that got no answer. If it is another one next, that attempt has worked. */
  private emailBeforeLostAnswer?: string;

  /** A link that is pasted into this tab changes only the fragment, so the browser loads no new page. */
  private readonly onHashChange = () => {
    const token = takeTokenFromAddress();
    if (token) this.ask(token);
  };

  protected start(): void {
    addEventListener('hashchange', this.onHashChange, { signal: this.stopSignal });
    const token = takeTokenFromAddress() ?? (this.hasStep ? undefined : tokenBeforeReload());
    if (token) this.ask(token);
    else if (this.hasStep) return;
    else if (keptBeforeReload(IS_DONE)) void this.showChanged();
    else {
      const content = () => [this.lead('linkMissingHelp'), this.continueLink()];
      this.showStep({ icon: 'notice', title: 'linkMissing', content });
    }
  }

  protected override fail(error: unknown, retry?: () => unknown): void {
    if (hasCode(error, 'email_link_invalid')) this.showUnusableLink();
    else if (this.token && hasCode(error, 'unsupported'))
      this.showOtherBrowser(this.token, this.onHashChange);
    else {
      super.fail(error, retry);
      return;
    }
    this.emit('passkey-error', error);
  }

  protected override messageFor(error: unknown): string {
    if (hasCode(error, 'unauthenticated')) return this.say('signInThenOpenLink');
    return refusalOfApp(error) ?? super.messageFor(error);
  }

  protected override nextStepsFor(error: unknown, retry?: () => unknown): Child[] {
    // The user is signed in, so the links to the login and to recovery would not help.
    if (hasCode(error, 'account_exists')) return [];
    const otherBrowser = this.offerOtherBrowser(error, this.token, this.onHashChange);
    return [...super.nextStepsFor(error, retry), otherBrowser];
  }

  private ask(token: string): void {
    this.token = token;
    this.emailBeforeLostAnswer = undefined;
    keepForReload(IS_DONE);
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
    const login = await this.passkeys.login();
    this.emailBeforeLostAnswer = undefined;
    // A listener may leave the page, so the event waits for the change.
    await this.confirm().finally(() => {
      this.emit('passkey-login', login);
    });
  }

  private async confirm(): Promise<void> {
    const email = await this.passkeys.accountName();
    await this.passkeys.confirmEmail(this.token ?? '').catch((error: unknown) => {
      const hasChanged = email !== (this.emailBeforeLostAnswer ?? email);
      if (hasChanged && hasCode(error, 'email_link_invalid')) return;
      if (isAnswerLost(error)) this.emailBeforeLostAnswer ??= email;
      throw error;
    });
    this.token = undefined;
    forgetToken();
    keepForReload(IS_DONE, true);
    await this.showChanged();
    this.emit('passkey-email-change', undefined);
  }

  private async showChanged(): Promise<void> {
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
  }

  /** A link is also refused if another of the person's accounts is signed in. */
  private showUnusableLink(): void {
    const switchAccount = () => this.act(() => this.signInAndConfirm());
    const content = () => [
      this.lead('email_link_invalid'),
      this.continueLink(),
      !this.isOn('no-login') && this.button('useOtherPasskey', switchAccount),
    ];
    this.showStep({ icon: 'notice', title: 'linkExpired', content });
  }
}
