import { isInvalidField } from '../errors.js';
import { createElement, createEmailInput, createForm, PRIMARY } from './dom.js';
import { StepsElement } from './steps.element.js';

/**
 * The element `<passkey-signup>`. It asks for an email and a name. If the server has a mailer, it then tells
 * the user to open the mailed link. Otherwise it creates the passkey, and signs the user in.
 *
 * @example
 * ```html
 * <passkey-signup return-to="/home" login-url="/login"></passkey-signup>
 * ```
 */
export class PasskeySignUpElement extends StepsElement {
  private readonly emailInput = createEmailInput({ required: '', autocomplete: 'email' });
  private readonly nameInput = createElement('input', { part: 'input', autocomplete: 'name' });

  protected override start(): void {
    super.start();
    if (!this.hasStep && !this.resumeAfterReload()) this.showForm();
  }

  protected override fail(error: unknown, retry?: () => unknown): void {
    super.fail(error, retry);
    if (isInvalidField(error, 'email')) this.emailInput.focus();
    else if (isInvalidField(error, 'name')) this.nameInput.focus();
  }

  private showForm(): void {
    const form = () =>
      createForm(
        () => this.act(() => this.signUp()),
        createElement('label', {}, this.say('accountEmail'), this.emailInput),
        createElement('label', {}, this.say('accountName'), this.nameInput),
        createElement('button', PRIMARY, this.say('createAccount')),
      );
    this.showStep({
      icon: 'passkey',
      content: () => [this.lead('signUpIntro'), form()],
      footer: () => [this.link('login', 'haveAccount'), this.explainPasskeys()],
    });
  }

  private async signUp(): Promise<void> {
    const email = this.emailInput.value.trim();
    const name = this.nameInput.value.trim() || undefined;
    const send = () => this.passkeys.signUp({ email, name });
    const result = await send();
    if (!result.mailSent) return this.showPasskeyCreated(result);
    const change = () => {
      this.showForm();
      this.emailInput.focus();
    };
    this.showMailSent({ email, explanation: 'signUpMailSent', send, change });
  }
}
