import { hasCode } from '../errors.js';
import { AccountCodes } from './account-codes.js';
import { AccountElement } from './account.element.js';
import { createCodeSheet } from './code-sheet.js';
import { createElement, createQuestion, createRow, DANGER, PRIMARY } from './dom.js';
import type { PasskeyEventMap } from './events.js';
import { isAnswerLost } from './failures.js';

/**
 * The element `<passkey-recovery-codes>`. It says how many recovery codes the signed-in user has left, and
 * lets the user make, copy and download new ones. After another element of the page has deleted a passkey, it
 * offers to replace the codes.
 *
 * @example
 * ```html
 * <passkey-recovery-codes></passkey-recovery-codes>
 * ```
 */
export class PasskeyRecoveryCodesElement extends AccountElement {
  private codes?: AccountCodes;
  private isCreating = false;

  /** Deleting the last passkey ends the codes, and so does adding a first one. */
  private readonly onPasskeyChange = ({ detail }: PasskeyEventMap['passkey-change']) => {
    if (detail.change === 'deleted') this.codes?.noteDeletedPasskey();
    if (detail.change !== 'saved') void this.recount();
  };

  /** Loads the number of codes from the server again. */
  refresh(): Promise<void> {
    return this.act(async () => {
      this.showCount(await this.load());
    });
  }

  protected override start(): void {
    addEventListener('passkey-change', this.onPasskeyChange, { signal: this.stopSignal });
    super.start();
  }

  private async load(): Promise<AccountCodes> {
    this.codes = await AccountCodes.of(this.passkeys);
    this.loadedAccount = this.codes.account;
    return this.codes;
  }

  private async recount(): Promise<void> {
    while (this.runningAction) await this.runningAction;
    // New codes cannot be shown a second time, so they stay on the screen unless they have ended.
    const showsCodes = !!this.content.querySelector('code');
    if (!showsCodes) this.draw(this.content);
    await this.act(async () => {
      try {
        const codes = await this.load();
        if (codes.count > 0 && this.content.querySelector('code')) return;
        this.showCount(codes);
        this.content.querySelector('[role=group]')?.scrollIntoView({ block: 'nearest' });
      } catch (error) {
        if (showsCodes || !hasCode(error, 'unauthenticated')) throw error;
        // The user was warned that the deletion may end their session, so this is no error.
        this.draw(this.content, () => [createElement('p', {}, this.say('unauthenticated'))]);
      }
    });
  }

  private showCount(codes: AccountCodes): void {
    const { count } = codes;
    const reason = count > 0 && codes.reasonToReplace;
    this.draw(this.content, () => {
      const button =
        count > 0
          ? this.button('replaceCodes', this.askToReplace.bind(this, codes))
          : this.button('createCodes', () => this.create(codes));
      const text =
        count > 0 ? this.say('codesLeft', { count: String(count) }) : this.say('noCodes');
      return [
        createElement('p', {}, text),
        reason ? this.createOffer(this.say(reason), codes) : createRow(button),
      ];
    });
  }

  private createOffer(reason: string, codes: AccountCodes): HTMLElement {
    const decline = this.returnToCount.bind(this, codes, true);
    const accept = this.button('replaceCodes', () => this.create(codes), PRIMARY);
    return createQuestion(
      reason,
      decline,
      createElement('p', { role: 'status' }, reason),
      createRow(accept, this.button('skip', decline)),
    );
  }

  /**
   * "Cancel" cannot stop a request that has been sent, so it waits for the answer like any other button.
   *
   * @param isSettled - Whether the user has saved new codes, or has turned the offer of them down.
   */
  private returnToCount(codes: AccountCodes, isSettled: boolean): void {
    if (this.isCreating) return;
    if (isSettled) codes.forgetReasons();
    this.announce();
    this.showCount(codes);
    this.content.querySelector('button')?.focus();
  }

  private askToReplace(codes: AccountCodes): void {
    const goBack = this.returnToCount.bind(this, codes, false);
    this.draw(this.content, () => {
      const question = this.say('confirmReplaceCodes');
      const replace = this.button('replace', () => this.create(codes), DANGER);
      return [
        createQuestion(
          question,
          goBack,
          createElement('p', {}, question),
          createRow(replace, this.button('cancel', goBack)),
        ),
      ];
    });
    this.content.querySelector<HTMLElement>('button:last-child')?.focus();
  }

  private create(codes: AccountCodes): Promise<void> {
    return this.act(async () => {
      this.isCreating = true;
      try {
        this.showNewCodes(codes, await codes.create());
      } catch (error) {
        if (
          (isAnswerLost(error) || hasCode(error, 'recovery_codes_changed')) &&
          this.content.hasChildNodes()
        )
          this.showCount(codes);
        throw error;
      } finally {
        this.isCreating = false;
      }
    });
  }

  private showNewCodes(codes: AccountCodes, created: string[]): void {
    const sheet = createCodeSheet(
      created,
      codes,
      this.say.bind(this),
      this.announce.bind(this),
      () => {
        this.announce();
        this.showCount(codes);
      },
    );
    this.draw(this.content, () => [
      createElement('p', { tabindex: '-1' }, this.say('keepCodes')),
      sheet,
      this.button('codesSaved', this.returnToCount.bind(this, codes, true), PRIMARY),
    ]);
    this.content.querySelector('p')?.focus();
  }
}
