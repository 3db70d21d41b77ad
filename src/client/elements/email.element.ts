import { hasCode, isInvalidField } from '../errors.js';
import { AccountElement } from './account.element.js';
import {
  createAddress,
  createElement,
  createEmailInput,
  createForm,
  createQuestion,
  createRow,
  PRIMARY,
  type Child,
} from './dom.js';

/**
 * The element `<passkey-email>`. It shows the signed-in user's email, and lets them ask for a link to a new one.
 * `<passkey-confirm-email>` is for the page that the link leads to.
 *
 * @example
 * ```html
 * <passkey-email></passkey-email>
 * ```
 */
export class PasskeyEmailElement extends AccountElement {
  private readonly emailInput = createEmailInput({ required: '', autocomplete: 'email' });

  /** Loads the email from the server again. */
  refresh(): Promise<void> {
    this.emailInput.value = '';
    return this.act(async () => {
      this.loadedAccount = await this.passkeys.accountName();
      this.showAddress();
    });
  }

  protected override fail(error: unknown, retry?: () => unknown): void {
    super.fail(error, retry);
    if (isInvalidField(error, 'email')) this.emailInput.focus();
  }

  /** The server goes by the passkey that was used last, so trying again takes a prompt. */
  protected override nextStepsFor(error: unknown, retry?: () => unknown): Child[] {
    if (!hasCode(error, 'passkey_too_new')) return super.nextStepsFor(error, retry);
    const useAnother = () =>
      this.act(async () => {
        await this.passkeys.verify({ email: this.loadedAccount });
        await this.sendLink();
      });
    return [this.button('useOtherPasskey', useAnother)];
  }

  private showAddress(): void {
    this.draw(this.content, () => [
      createAddress(this.loadedAccount ?? ''),
      createRow(this.button('editEmail', this.showForm.bind(this))),
    ]);
  }

  private showForm(): void {
    if (this.runningAction) return;
    const goBack = () => {
      if (this.runningAction) return;
      this.announce();
      this.showAddress();
      this.content.querySelector('button')?.focus();
    };
    const form = () =>
      createForm(
        () => this.act(() => this.sendLink()),
        createElement('label', {}, this.say('newEmail'), this.emailInput),
        createRow(
          createElement('button', PRIMARY, this.say('sendLink')),
          this.button('cancel', goBack),
        ),
      );
    this.announce();
    this.draw(this.content, () => [
      createAddress(this.loadedAccount ?? ''),
      createQuestion(this.say('editEmail'), goBack, form()),
    ]);
    this.emailInput.focus();
  }

  private async sendLink(): Promise<void> {
    const email = this.emailInput.value.trim();
    if (email.toLowerCase() === this.loadedAccount?.toLowerCase()) {
      this.announce('sameEmail');
      this.emailInput.focus();
      return;
    }
    await this.passkeys.changeEmail(email);
    const sendAgain = () =>
      this.act(async () => {
        await this.passkeys.changeEmail(email);
        this.announce('sentAgain');
      });
    this.draw(this.content, () => [
      createElement('strong', { tabindex: '-1' }, this.say('emailChangeSent')),
      createAddress(email),
      createElement('p', { class: 'none' }, this.say('noMail')),
      createRow(
        this.button('sendAgain', sendAgain),
        this.button('changeEmail', this.showForm.bind(this)),
      ),
    ]);
    this.content.querySelector('strong')?.focus();
  }
}
