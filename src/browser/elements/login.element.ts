import { assertSupported } from '../authenticator.js';
import { createElement, PasskeyElement } from './passkey.element.js';

/**
 * The element `<passkey-login>`. It signs the user in when they press its button, or when they pick a passkey
 * from the autofill list of its email field. With the attribute `verify`, it gets a proof for a user who is
 * already signed in. It then dispatches the event `passkey-login`. docs/browser.md lists all attributes.
 *
 * @example
 * ```html
 * <passkey-login return-to="/home" remember></passkey-login>
 * ```
 */
export class PasskeyLoginElement extends PasskeyElement {
  private readonly email = createElement('input', {
    part: 'input',
    inputmode: 'email',
    autocapitalize: 'none',
    spellcheck: 'false',
    autocomplete: 'username webauthn',
  });
  private readonly remember = createElement('input', { type: 'checkbox' });
  private autofillRequest?: AbortController;

  disconnectedCallback(): void {
    this.autofillRequest?.abort();
  }

  protected start(): void {
    const isVerify = this.hasAttribute('verify');
    const button = createElement(
      'button',
      { part: 'button primary' },
      this.say(isVerify ? 'verify' : 'signIn'),
    );
    const form = createElement('form', {}, button);
    this.email.value = this.getAttribute('email') ?? '';
    if (!isVerify) button.before(createElement('label', {}, this.say('email'), this.email));
    if (!isVerify && this.hasAttribute('remember'))
      button.before(
        createElement('label', { class: 'check' }, this.remember, this.say('remember')),
      );
    form.onsubmit = (event) => {
      event.preventDefault();
      void this.act(async () => {
        const choices = { ...this.choices(), email: this.email.value };
        this.finish(await this.passkeys[isVerify ? 'verify' : 'login'](choices));
      });
    };
    this.content.replaceChildren(form);
    this.announce();

    try {
      assertSupported();
    } catch (error) {
      button.disabled = true;
      this.fail(error);
      return;
    }
    if (isVerify) return;
    // The browser stops offering passkeys in the autofill list after a prompt opens or a login fails. These
    // handlers start the offer again when the user returns to the field.
    this.email.onfocus = this.email.onclick = () => void this.offerAutofill();
    this.remember.onchange = () => {
      this.autofillRequest?.abort();
      void this.offerAutofill();
    };
    void this.offerAutofill();
  }

  private choices() {
    const isRequired = this.getAttribute('user-verification') === 'required';
    return {
      remember: this.remember.checked,
      userVerification: isRequired ? ('required' as const) : undefined,
    };
  }

  private async offerAutofill(): Promise<void> {
    if (this.autofillRequest?.signal.aborted === false || this.content.hasAttribute('aria-busy'))
      return;
    const autofillRequest = (this.autofillRequest = new AbortController());
    try {
      const { signal } = autofillRequest;
      const login = await this.passkeys.loginWithAutofill({ ...this.choices(), signal });
      if (login) this.finish(login);
    } catch (error) {
      this.fail(error);
    } finally {
      autofillRequest.abort();
    }
  }

  private finish(result: object): void {
    this.announce('signedIn');
    this.emit('passkey-login', result);
    const target = this.getAttribute('return-to');
    const url = target ? new URL(target, location.href) : undefined;
    if (url?.origin === location.origin) location.replace(url);
  }
}
