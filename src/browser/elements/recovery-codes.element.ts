import { isRemembered, remember } from '../device-memory.js';
import { hasCode } from '../errors.js';
import { AccountElement } from './account.element.js';
import { createCodeSheet } from './code-sheet.js';
import { createElement, createQuestion, DANGER, PRIMARY } from './dom.js';
import type { PasskeyEventMap } from './events.js';

/**
 * Deleting the passkey of this session signs the user out. So the offer of new codes is a note in the
 * browser, which lasts until they have signed in again.
 */
const OFFER_NOTE = 'new-codes';
const OFFER_MS = 600_000;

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
  /** Deleting the last passkey ends the codes, and so does adding a first one. */
  private readonly onPasskeyChange = ({ detail }: PasskeyEventMap['passkey-change']) => {
    if (detail.change === 'deleted') remember(OFFER_NOTE, OFFER_MS);
    if (detail.change !== 'saved') void this.recount();
  };

  /** Loads the number of codes from the server again. */
  refresh(): Promise<void> {
    return this.act(async () => {
      this.showCount(await this.passkeys.countRecoveryCodes());
    });
  }

  protected override start(): void {
    addEventListener('passkey-change', this.onPasskeyChange, { signal: this.stopSignal });
    super.start();
  }

  private async recount(): Promise<void> {
    while (this.runningAction) await this.runningAction;
    // New codes cannot be shown a second time, so they stay on the screen unless they have ended.
    const showsCodes = !!this.content.querySelector('code');
    if (!showsCodes) this.draw(this.content);
    await this.act(async () => {
      try {
        const count = await this.passkeys.countRecoveryCodes();
        if (count > 0 && this.content.querySelector('code')) return;
        this.showCount(count);
        this.content.querySelector('[role=group]')?.scrollIntoView({ block: 'nearest' });
      } catch (error) {
        if (showsCodes || !hasCode(error, 'unauthenticated')) throw error;
        // The user was warned that the deletion may end their session, so this is no error.
        this.draw(this.content, () => [createElement('p', {}, this.say('unauthenticated'))]);
      }
    });
  }

  private showCount(count: number): void {
    const hasOffer = count > 0 && isRemembered(OFFER_NOTE);
    this.draw(this.content, () => {
      const button =
        count > 0
          ? this.button('replaceCodes', this.askToReplace.bind(this, count))
          : this.button('createCodes', () => this.create());
      const text =
        count > 0 ? this.say('codesLeft', { count: String(count) }) : this.say('noCodes');
      return [
        createElement('p', {}, text),
        hasOffer ? this.createOffer(count) : createElement('div', { class: 'row' }, button),
      ];
    });
  }

  private createOffer(count: number): HTMLElement {
    const decline = () => {
      remember(OFFER_NOTE, 0);
      this.returnToCount(count);
    };
    const offer = this.say('offerNewCodes');
    const accept = this.button('replaceCodes', () => this.create(), PRIMARY);
    return createQuestion(
      offer,
      decline,
      createElement('p', { role: 'status' }, offer),
      createElement('div', { class: 'row' }, accept, this.button('skip', decline)),
    );
  }

  private returnToCount(count: number): void {
    this.announce();
    this.showCount(count);
    this.content.querySelector('button')?.focus();
  }

  private askToReplace(count: number): void {
    const goBack = this.returnToCount.bind(this, count);
    this.draw(this.content, () => {
      const question = this.say('confirmReplaceCodes');
      const replace = this.button('replace', () => this.create(), DANGER);
      return [
        createQuestion(
          question,
          goBack,
          createElement('p', {}, question),
          createElement('div', { class: 'row' }, replace, this.button('cancel', goBack)),
        ),
      ];
    });
    this.content.querySelector<HTMLElement>('button:last-child')?.focus();
  }

  private create(): Promise<void> {
    return this.act(async () => {
      const codes = await this.passkeys.createRecoveryCodes();
      if (isRemembered(OFFER_NOTE)) remember(OFFER_NOTE, 0);
      const sheet = createCodeSheet(codes, this.say.bind(this), this.announce.bind(this));
      this.draw(this.content, () => [
        createElement('p', { tabindex: '-1' }, this.say('keepCodes')),
        sheet,
        this.button('codesSaved', this.returnToCount.bind(this, codes.length), PRIMARY),
      ]);
      this.content.querySelector('p')?.focus();
    });
  }
}
