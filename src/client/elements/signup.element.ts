import { hasCode, isInvalidField } from '../errors.js';
import type { RegisterResult, SignUpOptions } from '../types.js';
import { createFieldsSlot, readAppFields } from './app-fields.js';
import { createCodeInput, createElement, createEmailInput, createForm, PRIMARY } from './dom.js';
import { keepForReload, keptBeforeReload } from './reload-state.js';
import { StepsElement } from './steps.element.js';

/** A sign-up that waits for its mail. Each mail has a code of its own, and the user may type that of any of them. */
interface Waiting {
  choices: SignUpOptions;
  /** The newest comes first. There are none if the server's mails have no code. */
  requestTokens: string[];
}

const STATE_NAME = 'passkeySignUp';
const MAX_REQUEST_TOKENS = 10;

/**
 * The element `<passkey-signup>`. It asks for an email and a name, and shows your own inputs in the slot `fields`. If the
 * server has a mailer, it then tells the user to open the mailed link, or takes the mail's code. Otherwise it creates the
 * passkey, and signs the user in.
 *
 * @example
 * ```html
 * <passkey-signup return-to="/home" login-url="/login">
 *   <label slot="fields">Invitation code <input name="invitation" required /></label>
 * </passkey-signup>
 * ```
 */
export class PasskeySignUpElement extends StepsElement {
  private readonly emailInput = createEmailInput({ required: '', autocomplete: 'email' });
  private readonly nameInput = createElement('input', { part: 'input', autocomplete: 'name' });
  private readonly codeInput = createCodeInput('one-time-code');
  private waiting?: Waiting;

  protected override start(): void {
    super.start();
    if (this.hasStep || this.resumeAfterReload()) return;
    // A phone may unload the page while the user is in their mail app.
    this.waiting = keptBeforeReload(STATE_NAME) as Waiting | undefined;
    if (this.waiting) this.showWaiting(this.waiting);
    else this.showForm();
  }

  protected override fail(error: unknown, retry?: () => unknown): void {
    super.fail(error, retry);
    if (isInvalidField(error, 'email')) this.emailInput.focus();
    else if (isInvalidField(error, 'name')) this.nameInput.focus();
    else if (isWrongCode(error)) this.codeInput.focus();
  }

  protected override messageFor(error: unknown): string {
    return isWrongCode(error) ? this.say('sign_up_code_invalid') : super.messageFor(error);
  }

  private showForm(): void {
    const form = () =>
      createForm(
        () => this.act(() => this.signUp()),
        createElement('label', {}, this.say('accountEmail'), this.emailInput),
        createElement('label', {}, this.say('accountName'), this.nameInput),
        createFieldsSlot(),
        createElement('button', PRIMARY, this.say('createAccount')),
      );
    this.showStep({
      icon: 'passkey',
      content: () => [this.lead('signUpIntro'), form()],
      footer: () => [this.link('login', 'haveAccount'), this.explainPasskeys()],
    });
  }

  private async signUp(): Promise<void> {
    const fields = readAppFields(this);
    if (!fields) return;
    const email = this.emailInput.value.trim();
    const choices = { ...fields, email, name: this.nameInput.value.trim() || undefined };
    const result = await this.passkeys.signUp(choices);
    if (!result.mailSent) return this.showPasskeyCreated(result);
    // The server limits the mails to one address, so an earlier one may be all that the user has.
    const isSameAddress = this.waiting?.choices.email.toLowerCase() === email.toLowerCase();
    const requestTokens = (isSameAddress && this.waiting?.requestTokens) || [];
    this.waiting = { choices, requestTokens };
    keepToken(this.waiting, result.requestToken);
    this.showWaiting(this.waiting);
  }

  private showWaiting(waiting: Waiting): void {
    const send = async () => {
      const result = await this.passkeys.signUp(waiting.choices);
      if (result.mailSent) keepToken(waiting, result.requestToken);
    };
    const change = () => {
      keepForReload(STATE_NAME);
      this.showForm();
      this.emailInput.focus();
    };
    const codeForm = () => [
      this.lead('signUpCodeIntro'),
      createForm(
        () => this.act(() => this.finishWithCode(waiting)),
        createElement('label', {}, this.say('signUpCode'), this.codeInput),
        createElement('button', PRIMARY, this.say('createPasskey')),
      ),
    ];
    const more = waiting.requestTokens.length > 0 ? codeForm : undefined;
    const { email } = waiting.choices;
    this.showMailSent({ email, explanation: 'signUpMailSent', send, change, more });
  }

  private async finishWithCode({ choices, requestTokens }: Waiting): Promise<void> {
    const result = await this.tryCode(requestTokens, choices);
    this.codeInput.value = '';
    this.waiting = undefined;
    keepForReload(STATE_NAME);
    await this.showPasskeyCreated(result);
  }

  private tryCode(requestTokens: string[], choices: SignUpOptions): Promise<RegisterResult> {
    const [requestToken = '', ...older] = requestTokens;
    const { signUpFields } = choices;
    return this.passkeys
      .signUpWithCode({ requestToken, code: this.codeInput.value, signUpFields })
      .catch((error: unknown) => {
        if (older.length === 0 || !hasCode(error, 'sign_up_code_invalid')) throw error;
        return this.tryCode(older, choices);
      });
  }
}

/** A request token opens nothing without its code, so it may be kept for a reload. */
function keepToken(waiting: Waiting, requestToken: string | undefined): void {
  if (!requestToken) return;
  waiting.requestTokens = [requestToken, ...waiting.requestTokens].slice(0, MAX_REQUEST_TOKENS);
  keepForReload(STATE_NAME, { ...waiting });
}

function isWrongCode(error: unknown): boolean {
  return hasCode(error, 'sign_up_code_invalid') || isInvalidField(error, 'code');
}
