import { assertSupported } from '../authenticator.js';
import { make, PasskeyElement } from './passkey.element.js';

/** `<passkey-login>`: signs in by a button, or from the email field's autofill list. */
export class PasskeyLoginElement extends PasskeyElement {
  private readonly email = make('input', {
    part: 'input',
    inputmode: 'email',
    autocapitalize: 'none',
    spellcheck: 'false',
    autocomplete: 'username webauthn',
  });
  private readonly remember = make('input', { type: 'checkbox' });
  private offering?: AbortController;

  disconnectedCallback(): void {
    this.offering?.abort();
  }

  protected start(): void {
    const isCheck = this.hasAttribute('verify');
    const button = make(
      'button',
      { part: 'button primary' },
      this.say(isCheck ? 'verify' : 'signIn'),
    );
    const form = make('form', {}, button);
    this.email.value = this.getAttribute('email') ?? '';
    if (!isCheck) button.before(make('label', {}, this.say('email'), this.email));
    if (!isCheck && this.hasAttribute('remember'))
      button.before(make('label', { class: 'check' }, this.remember, this.say('remember')));
    form.onsubmit = (event) => {
      event.preventDefault();
      void this.act(async () => {
        const choices = { ...this.choices(), email: this.email.value };
        this.finish(await this.passkeys[isCheck ? 'verify' : 'login'](choices));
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
    if (isCheck) return;
    // A prompt or a refusal ends the offer; it starts again when the person returns to the field.
    this.email.onfocus = this.email.onclick = () => void this.offer();
    this.remember.onchange = () => {
      this.offering?.abort();
      void this.offer();
    };
    void this.offer();
  }

  private choices() {
    const isRequired = this.getAttribute('user-verification') === 'required';
    return {
      remember: this.remember.checked,
      userVerification: isRequired ? ('required' as const) : undefined,
    };
  }

  private async offer(): Promise<void> {
    if (this.offering?.signal.aborted === false || this.content.hasAttribute('aria-busy')) return;
    const offering = (this.offering = new AbortController());
    try {
      const { signal } = offering;
      const login = await this.passkeys.loginWithAutofill({ ...this.choices(), signal });
      if (login) this.finish(login);
    } catch (error) {
      this.fail(error);
    } finally {
      offering.abort();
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
