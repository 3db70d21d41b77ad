import { createElement, createQuestion, createRow, DANGER } from './dom.js';
import { LastActionElement } from './last-action.element.js';

/**
 * The element `<passkey-delete-account>`. It asks the signed-in user whether to delete their account, and does so.
 * Afterwards it dispatches the event `passkey-account-delete`, and shows a link to `return-to`.
 *
 * @example
 * ```html
 * <passkey-delete-account return-to="/"></passkey-delete-account>
 * ```
 */
export class PasskeyDeleteAccountElement extends LastActionElement {
  /** Goes back to the first button. */
  refresh(): Promise<void> {
    this.forgetAttempts();
    this.showButton();
    return Promise.resolve();
  }

  protected showOutcome(isCertain: boolean): void {
    this.emit('passkey-account-delete', undefined);
    const heading = isCertain ? 'accountDeleted' : 'probablyDeleted';
    this.draw(this.content, () => {
      const link = this.continueLink();
      return [
        createElement('strong', { tabindex: '-1' }, this.say(heading)),
        isCertain && createElement('p', {}, this.say('removeOldPasskey')),
        link && createRow(link),
      ];
    });
    this.content.querySelector('strong')?.focus();
  }

  private showButton(): void {
    const ask = () => this.act(() => this.ask());
    this.draw(this.content, () => [createRow(this.button('deleteAccount', ask, DANGER))]);
  }

  private async ask(): Promise<void> {
    const email = await this.passkeys.accountName();
    this.loadedAccount = email;
    const goBack = () => {
      if (this.runningAction) return;
      this.announce();
      this.showButton();
      this.content.querySelector('button')?.focus();
    };
    const confirm = () =>
      this.act(async () => {
        // Another tab may have signed in as someone else since the question was drawn.
        if ((await this.passkeys.accountName()) !== email) return this.ask();
        await this.runLastAction(() => this.passkeys.deleteAccount());
      });
    this.draw(this.content, () => [
      createQuestion(
        this.say('deleteAccount'),
        goBack,
        createElement('strong', { tabindex: '-1' }, this.say('confirmDeleteAccount', { email })),
        createElement('p', { class: 'warning' }, this.say('deleteAccountEffects')),
        createRow(this.button('deleteAccountNow', confirm, DANGER), this.button('cancel', goBack)),
      ),
    ]);
    this.content.querySelector('strong')?.focus();
  }
}
