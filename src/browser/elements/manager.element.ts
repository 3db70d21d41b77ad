import type { PasskeyInfo } from '../types.js';
import { createElement, PasskeyElement } from './passkey.element.js';
import type { PasskeyText } from './text.js';

/**
 * The element `<passkey-manager>`. It lists the signed-in user's passkeys, and lets the user add, rename,
 * enable, disable and delete them. After each change it dispatches the event `passkey-change`.
 *
 * @example
 * ```html
 * <passkey-manager></passkey-manager>
 * ```
 */
export class PasskeyManagerElement extends PasskeyElement {
  private readonly list = createElement('ul', { part: 'list' });
  private readonly emptyMessage = createElement('p', { class: 'none' });
  private addButton?: HTMLElement;

  /** Loads the list of passkeys from the server again. */
  refresh(): Promise<void> {
    return this.act(async () => {
      const passkeys = await this.passkeys.list().catch((error: unknown) => {
        this.content.replaceChildren(this.button('retry', () => this.refresh()));
        throw error;
      });
      this.list.replaceChildren(
        ...passkeys.map((passkey) =>
          this.renderRow(createElement('li', { part: 'item' }), passkey),
        ),
      );
      this.addButton = this.button('add', () => this.add(), { part: 'button primary' });
      this.content.replaceChildren(this.emptyMessage, this.list, this.addButton);
      this.updateEmptyMessage();
    });
  }

  protected start(): void {
    void this.refresh();
  }

  private add(): Promise<void> {
    return this.act(async () => {
      const { passkey } = await this.passkeys.register();
      this.list.append(this.renderRow(createElement('li', { part: 'item' }), passkey));
      this.reportChange('added', passkey);
    });
  }

  /** Shows a passkey in a row of the list. `focus` names the button that gets the keyboard focus. */
  private renderRow(
    row: HTMLElement,
    passkey: PasskeyInfo,
    focus?: 'rename' | 'toggle' | 'delete',
  ) {
    const toggle = passkey.enabled ? 'disable' : 'enable';
    const ariaLabel = (key: keyof PasskeyText) => ({
      'aria-label': `${this.say(key)}: ${passkey.label}`,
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
    row.replaceChildren(
      createElement(
        'div',
        {},
        createElement('strong', {}, createElement('bdi', {}, passkey.label)),
        createElement('p', { class: 'details' }, this.details(passkey)),
      ),
      createElement('div', { class: 'row' }, ...Object.values(buttons)),
    );
    row.toggleAttribute('data-enabled', passkey.enabled);
    if (focus) buttons[focus].focus();
    return row;
  }

  private details({ enabled, provider, backed_up, last_used_at }: PasskeyInfo): string {
    const date = last_used_at && this.day(last_used_at);
    return [
      !enabled && this.say('isDisabled'),
      provider,
      this.say(backed_up ? 'synced' : 'deviceBound'),
      date ? this.say('lastUsed', { date }) : this.say('neverUsed'),
    ]
      .filter(Boolean)
      .join(' · ');
  }

  private showRenameForm(row: HTMLElement, passkey: PasskeyInfo): void {
    const input = createElement('input', { part: 'input', required: '', value: passkey.label });
    this.showFormInRow(
      row,
      passkey,
      'rename',
      createElement('label', {}, this.say('label'), input),
      () => this.save(row, 'rename', () => this.passkeys.rename(passkey.id, input.value)),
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

  private question(key: 'confirmDelete' | 'confirmDisable', passkey: PasskeyInfo): HTMLElement {
    const warning = this.isLastEnabled(passkey) ? ` ${this.say('isLast')}` : '';
    return createElement('p', {}, this.say(key, { label: passkey.label }), warning);
  }

  private async toggle(row: HTMLElement, passkey: PasskeyInfo): Promise<void> {
    const change = () =>
      this.save(row, 'toggle', () =>
        this.passkeys[passkey.enabled ? 'disable' : 'enable'](passkey.id),
      );
    if (this.isLastEnabled(passkey))
      this.showFormInRow(
        row,
        passkey,
        'toggle',
        this.question('confirmDisable', passkey),
        change,
      ).focus();
    else await change();
  }

  private showDeleteForm(row: HTMLElement, passkey: PasskeyInfo): void {
    this.showFormInRow(row, passkey, 'delete', this.question('confirmDelete', passkey), () =>
      this.act(async () => {
        await this.passkeys.remove(passkey.id);
        row.remove();
        this.addButton?.focus();
        this.reportChange('deleted', passkey);
      }),
    ).focus();
  }

  /**
   * Replaces the content of a row with a small form, and returns the form's Cancel button. That button and
   * the Escape key both restore the row.
   */
  private showFormInRow(
    row: HTMLElement,
    passkey: PasskeyInfo,
    action: 'rename' | 'toggle' | 'delete',
    question: HTMLElement,
    submit: () => Promise<void>,
  ): HTMLElement {
    const restoreRow = () => this.renderRow(row, passkey, action);
    const cancel = this.button('cancel', restoreRow);
    const submitButton =
      action === 'rename'
        ? createElement('button', { part: 'button primary' }, this.say('save'))
        : createElement(
            'button',
            { part: 'button', class: 'danger' },
            this.say(action === 'toggle' ? 'disable' : action),
          );
    const form = createElement(
      'form',
      { 'aria-label': question.textContent },
      question,
      createElement('div', { class: 'row' }, submitButton, cancel),
    );
    form.onkeydown = ({ key }) => {
      if (key === 'Escape') restoreRow();
    };
    form.onsubmit = (event) => {
      event.preventDefault();
      void submit();
    };
    row.replaceChildren(form);
    this.announce();
    return cancel;
  }

  /**
   * Makes a change, and shows the passkey that the server returned. It does not load the list again, because
   * that could fail: disabling the passkey that the user signed in with ends their session.
   */
  private save(row: HTMLElement, focus: 'rename' | 'toggle', change: () => Promise<PasskeyInfo>) {
    return this.act(async () => {
      const passkey = await change();
      this.renderRow(row, passkey, focus);
      this.reportChange('saved', passkey);
    });
  }

  private reportChange(change: 'added' | 'saved' | 'deleted', passkey: PasskeyInfo): void {
    this.updateEmptyMessage();
    this.announce(change);
    this.emit('passkey-change', { change, passkey });
  }

  private updateEmptyMessage(): void {
    this.emptyMessage.textContent = this.say('none');
    this.emptyMessage.hidden = this.list.childElementCount > 0;
  }

  private button(key: keyof PasskeyText, onClick: () => unknown, attributes = {}): HTMLElement {
    const button = createElement(
      'button',
      { type: 'button', part: 'button', ...attributes },
      this.say(key),
    );
    button.onclick = () => void onClick();
    return button;
  }
}
