import { hasCode, PasskeyClientError } from '../errors.js';
import type { PasskeyInfo } from '../types.js';
import { AccountElement } from './account.element.js';
import { createElement, createForm, createRow, PRIMARY, type Child } from './dom.js';
import { isAnswerLost } from './failures.js';
import { createPasskeySummary } from './passkey-summary.js';
import { shownLabel, type PasskeyText } from './text.js';

/** The buttons of a row, in their order. */
const ACTIONS = ['rename', 'toggle', 'delete'] as const;
type Action = (typeof ACTIONS)[number];

/**
 * The element `<passkey-manager>`. It lists the signed-in user's passkeys, and lets the user add, rename,
 * enable, disable and delete them. After each change it dispatches the event `passkey-change`.
 *
 * @example
 * ```html
 * <passkey-manager></passkey-manager>
 * ```
 */
export class PasskeyManagerElement extends AccountElement {
  private readonly list = createElement('ul', { part: 'list' });
  private readonly emptyMessage = createElement('p', { class: 'none' });
  private addButton?: HTMLElement;
  private wasAnswerLost = false;
  /** The passkeys since the list was loaded. Deleted ones stay, so that the others keep their numbers. */
  private known: PasskeyInfo[] = [];

  /** Loads the list of passkeys from the server again. */
  refresh(): Promise<void> {
    return this.act(async () => {
      const passkeys = await this.passkeys.list().catch((error: unknown) => {
        this.draw(this.content);
        throw error;
      });
      this.known = [];
      this.list.replaceChildren(
        ...passkeys.map((passkey) =>
          this.renderRow(createElement('li', { part: 'item' }), passkey),
        ),
      );
      this.draw(this.content, () => {
        this.addButton = this.button('add', () => this.add(), PRIMARY);
        return [this.emptyMessage, this.list, createRow(this.addButton)];
      });
      this.updateEmptyMessage();
    });
  }

  protected override fail(error: unknown, retry?: () => unknown): void {
    // A passkey that is not found was deleted in another tab, so trying again means loading the list.
    super.fail(error, hasCode(error, 'passkey_not_found') ? () => this.refresh() : retry);
    if (hasCode(error, 'last_passkey'))
      this.nextSteps.querySelector<HTMLElement>(':scope > :last-child')?.focus();
  }

  protected override nextStepsFor(error: unknown, retry?: () => unknown): Child[] {
    const addAnother = this.button('addAnother', () => {
      this.addButton?.focus();
      return this.add();
    });
    return [...super.nextStepsFor(error, retry), hasCode(error, 'last_passkey') && addAnother];
  }

  private add(): Promise<void> {
    return this.act(async () => {
      const passkey = await this.passkeys.register().then(
        (result) => result.passkey,
        async (error: unknown) => {
          // An earlier attempt, whose answer was lost, may have stored the passkey that the device now has.
          const stored = hasCode(error, 'already_registered') ? await this.passkeys.list() : [];
          const unlisted = stored.find(({ id }) => !this.known.some((known) => known.id === id));
          if (unlisted && this.wasAnswerLost) return unlisted;
          this.wasAnswerLost ||= isAnswerLost(error);
          throw error;
        },
      );
      this.wasAnswerLost = false;
      this.list.append(this.renderRow(createElement('li', { part: 'item' }), passkey));
      this.reportChange('added', passkey);
    });
  }

  /** Shows a passkey in a row of the list. `focus` names the button that gets the keyboard focus. */
  private renderRow(row: HTMLElement, passkey: PasskeyInfo, focus?: Action) {
    this.known = [...this.known.filter(({ id }) => id !== passkey.id), passkey];
    this.draw(row, () => [
      createPasskeySummary(passkey, this.known, this.say.bind(this), this.day.bind(this)),
      createRow(...this.createActions(row, passkey)),
    ]);
    row.toggleAttribute('data-enabled', passkey.enabled);
    if (focus) row.querySelectorAll('button')[ACTIONS.indexOf(focus)]?.focus();
    return row;
  }

  private createActions(row: HTMLElement, passkey: PasskeyInfo): HTMLElement[] {
    const toggle = passkey.enabled ? 'disable' : 'enable';
    const ariaLabel = (key: keyof PasskeyText) => ({
      'aria-label': `${this.say(key)}: ${this.labelOf(passkey)}`,
    });
    const buttons = {
      rename: this.button(
        'rename',
        this.showRenameForm.bind(this, row, passkey),
        ariaLabel('rename'),
      ),
      toggle: this.button(toggle, () => this.toggle(row, passkey), ariaLabel(toggle)),
      delete: this.button('delete', this.showDeleteForm.bind(this, row, passkey), {
        ...ariaLabel('delete'),
        class: 'danger',
      }),
    };
    return ACTIONS.map((action) => buttons[action]);
  }

  private showRenameForm(row: HTMLElement, passkey: PasskeyInfo): void {
    const input = createElement('input', {
      part: 'input',
      required: '',
      value: this.labelOf(passkey),
    });
    this.showFormInRow(
      row,
      passkey,
      'rename',
      () => createElement('label', {}, this.say('label'), input),
      () => this.save(row, passkey, 'rename', () => this.passkeys.rename(passkey.id, input.value)),
    );
    input.focus();
    input.select();
  }

  /**
   * Whether this is the user's only enabled passkey. The element warns before it disables or deletes that
   * one. As long as a user has any passkey, even a disabled one, the server asks them to use a passkey before
   * it makes a change. A user who has only disabled passkeys cannot do that, and is locked out.
   */
  private isLastEnabled({ enabled }: PasskeyInfo): boolean {
    return enabled && this.list.querySelectorAll('[data-enabled]').length === 1;
  }

  private labelOf(passkey: PasskeyInfo): string {
    return shownLabel(passkey, this.known, this.say.bind(this));
  }

  private question(key: 'confirmDelete' | 'confirmDisable', passkey: PasskeyInfo): HTMLElement {
    const sentences = [
      this.say(key, { label: this.labelOf(passkey) }),
      this.isLastEnabled(passkey) && this.say('isLast'),
      passkey.current && this.say('isCurrent'),
    ];
    return createElement('p', {}, sentences.filter(Boolean).join(' '));
  }

  /** With `keep-last`, the server would refuse, so the user is spared the question and the prompt. */
  private refuseIfLast(passkey: PasskeyInfo): boolean {
    const isRefused = this.isOn('keep-last') && this.isLastEnabled(passkey);
    if (isRefused) this.fail(new PasskeyClientError('last_passkey', this.say('last_passkey')));
    return isRefused;
  }

  private async toggle(row: HTMLElement, passkey: PasskeyInfo): Promise<void> {
    if (this.refuseIfLast(passkey)) return;
    const change = () =>
      this.save(row, passkey, 'toggle', () =>
        this.passkeys[passkey.enabled ? 'disable' : 'enable'](passkey.id),
      );
    if (this.isLastEnabled(passkey) || passkey.current)
      this.showFormInRow(
        row,
        passkey,
        'toggle',
        () => this.question('confirmDisable', passkey),
        change,
      );
    else await change();
  }

  private showDeleteForm(row: HTMLElement, passkey: PasskeyInfo): void {
    if (this.refuseIfLast(passkey)) return;
    this.showFormInRow(
      row,
      passkey,
      'delete',
      () => this.question('confirmDelete', passkey),
      () =>
        this.act(async () => {
          await this.passkeys.remove(passkey.id).catch((error: unknown) => {
            // A passkey that has been deleted in the meantime is what the user wanted.
            if (!hasCode(error, 'passkey_not_found')) throw error;
          });
          row.remove();
          this.addButton?.focus();
          this.reportChange('deleted', passkey);
          if (passkey.current) await this.checkSession();
        }),
    );
  }

  /**
   * Replaces the content of a row with a small form, whose Cancel button gets the focus. That button and
   * the Escape key both restore the row.
   */
  private showFormInRow(
    row: HTMLElement,
    passkey: PasskeyInfo,
    action: Action,
    createQuestion: () => HTMLElement,
    submit: () => Promise<void>,
  ): void {
    const restoreRow = () => {
      this.announce();
      this.renderRow(row, passkey, action);
    };
    this.draw(row, () => {
      const question = createQuestion();
      const cancel = this.button('cancel', restoreRow);
      const submitButton =
        action === 'rename'
          ? createElement('button', PRIMARY, this.say('save'))
          : createElement(
              'button',
              { part: 'button', class: 'danger' },
              this.say(action === 'toggle' ? 'disable' : action),
            );
      const form = createForm(submit, question, createRow(submitButton, cancel));
      form.setAttribute('aria-label', question.textContent);
      form.onkeydown = ({ key }) => {
        if (key === 'Escape') restoreRow();
      };
      return [form];
    });
    this.announce();
    row.querySelector<HTMLElement>('button:last-child')?.focus();
  }

  /**
   * Makes a change, and shows the passkey that the server returned. It does not load the list again, because
   * that could fail: disabling the passkey that the user signed in with ends their session.
   */
  private save(
    row: HTMLElement,
    { current }: PasskeyInfo,
    focus: 'rename' | 'toggle',
    change: () => Promise<PasskeyInfo>,
  ) {
    return this.act(async () => {
      const passkey = await change();
      // Only the list says which passkey is the current one.
      this.renderRow(row, { ...passkey, current: passkey.enabled ? current : undefined }, focus);
      this.reportChange('saved', passkey);
      if (current && !passkey.enabled) await this.checkSession();
    });
  }

  /** The session has ended with its passkey, unless the user also has the app's own login. */
  private async checkSession(): Promise<void> {
    await this.passkeys.accountName().catch((error: unknown) => {
      if (!hasCode(error, 'unauthenticated')) return;
      this.draw(this.content);
      throw error;
    });
  }

  private reportChange(change: 'added' | 'saved' | 'deleted', passkey: PasskeyInfo): void {
    this.updateEmptyMessage();
    this.announce(change);
    this.emit('passkey-change', { change, passkey });
  }

  private updateEmptyMessage(): void {
    this.draw(this.emptyMessage, () => [this.say('none')]);
    this.emptyMessage.hidden = this.list.childElementCount > 0;
  }
}
