import { hasCode } from '../errors.js';
import type { EnrollmentInfo } from '../types.js';
import { createFieldsSlot, readAppFields } from './app-fields.js';
import { createElement, createForm, PRIMARY, QUIET, type Child } from './dom.js';
import {
  forgetToken,
  putTokenInAddress,
  takeTokenFromAddress,
  tokenBeforeReload,
} from './link-token.js';
import { takeReturnAddress } from './return-address.js';
import { StepsElement } from './steps.element.js';

/**
 * The element `<passkey-enroll>`, for the page that a mailed link leads to. It takes the enrollment token
 * from `#token=…` in the page's address, and shows which account the token is for. When the user agrees, it
 * creates a passkey, and signs the user in if the token allows that and the attribute `no-login` is not set. For a
 * sign-up, it also shows your inputs in the slot `fields`.
 *
 * @example
 * ```html
 * <passkey-enroll return-to="/home" login-url="/login" recover-url="/recover"></passkey-enroll>
 * ```
 */
export class PasskeyEnrollElement extends StepsElement {
  private token?: string;

  /** A link that is pasted into this tab changes only the fragment, so the browser loads no new page. */
  private readonly onHashChange = () => {
    const token = takeTokenFromAddress();
    if (token) void this.open(token);
  };

  /** For the Back button, a browser may show the page as it was left, without loading it again. */
  private readonly onPageShow = ({ persisted }: PageTransitionEvent) => {
    if (persisted && this.token) this.showUnusableLink('linkMissing');
  };

  protected override start(): void {
    super.start();
    const signal = this.stopSignal;
    addEventListener('hashchange', this.onHashChange, { signal });
    addEventListener('pageshow', this.onPageShow, { signal });
    const token =
      takeTokenFromAddress() ?? this.token ?? (this.hasStep ? undefined : tokenBeforeReload());
    if (token || !(this.hasStep || this.resumeAfterReload())) void this.open(token);
  }

  protected override fail(error: unknown, retry?: () => unknown): void {
    if (this.token && hasCode(error, 'unauthenticated')) this.showUnusableLink('linkExpired');
    else if (this.token && hasCode(error, 'unsupported')) this.showOtherBrowser(this.token);
    else if (hasCode(error, 'account_exists')) this.showAccountExists();
    else {
      super.fail(error, retry);
      return;
    }
    this.emit('passkey-error', error);
  }

  /** The web view of an iPhone app has WebAuthn, but fails as if the user had closed the prompt. */
  protected override nextStepsFor(error: unknown, retry?: () => unknown): Child[] {
    const { token } = this;
    const mayBeWebView =
      token && hasCode(error, 'cancelled', 'authenticator_failed', 'wrong_domain');
    return [
      ...super.nextStepsFor(error, retry),
      mayBeWebView && this.button('useOtherBrowser', this.showOtherBrowser.bind(this, token)),
    ];
  }

  /** This does not use `act`, which would ignore a new link while the last one is still loading. */
  private async open(token: string | undefined): Promise<void> {
    this.token = token;
    // A token with other characters is damaged, and the browser may refuse to send it in a header.
    if (!token || !/^pke_[\w-]+$/.test(token)) {
      this.showUnusableLink(token ? 'linkExpired' : 'linkMissing');
      return;
    }
    if (!this.passkeys.authenticator.isSupported) {
      this.showOtherBrowser(token);
      return;
    }
    const footer = () => [this.link('login', 'backToLogin')];
    this.showStep({ icon: 'passkey', footer });
    const client = this.passkeys;
    const isCurrent = () => token === this.token && client === this.passkeys;
    try {
      const enrollment = await client.describeEnrollment(token);
      if (isCurrent()) this.showAccount(token, enrollment);
    } catch (error) {
      if (isCurrent()) this.fail(error, () => this.open(token));
    }
  }

  private showAccount(
    enrollmentToken: string,
    { email, disablesOtherPasskeys, isSignUp }: EnrollmentInfo,
  ): void {
    const create = () =>
      this.act(async () => {
        const fields = isSignUp ? readAppFields(this) : {};
        if (!fields) return;
        const login = !this.isOn('no-login') && 'if-allowed';
        const result = await this.passkeys.register({ ...fields, enrollmentToken, login });
        this.forget();
        await this.showPasskeyCreated(result, await takeReturnAddress(email));
      });
    this.showStep({
      icon: 'passkey',
      content: () => [
        this.lead('enrollIntro'),
        this.address(email),
        this.lead('enrollWarning'),
        disablesOtherPasskeys &&
          createElement(
            'p',
            { class: 'warning' },
            `${this.say('recoveryDisablesOthers')} ${this.say('offerWarning')}`,
          ),
        createForm(
          create,
          isSignUp && createFieldsSlot(),
          createElement('button', PRIMARY, this.say('createPasskey')),
        ),
      ],
      footer: () => [this.link('login', 'backToLogin'), this.explainPasskeys()],
    });
  }

  /** Lets the user carry the link over from a browser in which passkeys do not work, such as that of a mail app. */
  private showOtherBrowser(token: string): void {
    const link = putTokenInAddress(token);
    const field = createElement('input', {
      part: 'input',
      class: 'code',
      readonly: '',
      value: link,
    });
    const copy = async () => {
      field.select();
      try {
        await navigator.clipboard.writeText(link);
        this.announce('linkCopied');
      } catch {
        // The link is selected, so the user can copy it themselves.
        field.focus();
      }
    };
    const content = () => {
      field.setAttribute('aria-label', this.say('copyLink'));
      return [
        this.lead('otherBrowserHelp'),
        field,
        this.button('copyLink', copy, PRIMARY),
        this.passkeys.authenticator.isSupported && this.button('retry', this.onHashChange, QUIET),
      ];
    };
    this.showStep({ icon: 'notice', title: 'otherBrowserTitle', content });
  }

  /** The server does not say what a refused token was for, so this offers every way to get a new link. */
  private showUnusableLink(title: 'linkExpired' | 'linkMissing'): void {
    this.forget();
    const content = () => [
      this.lead(title === 'linkExpired' ? 'linkExpiredHelp' : 'linkMissingHelp'),
      this.link('login', 'goToLogin', PRIMARY),
      this.link('recover', 'goToRecovery', { part: 'button' }),
      this.link('signup', 'signUpAgain', { part: 'button' }),
    ];
    this.showStep({ icon: 'notice', title, content });
  }

  private showAccountExists(): void {
    this.forget();
    this.showStep({
      icon: 'notice',
      title: 'alreadySignedUp',
      content: () => [
        this.lead('account_exists'),
        this.link('login', 'goToLogin', PRIMARY),
        this.link('recover', 'goToRecovery', { part: 'button' }),
      ],
    });
  }

  private forget(): void {
    this.token = undefined;
    forgetToken();
  }
}
