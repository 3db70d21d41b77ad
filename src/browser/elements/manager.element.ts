import type { PasskeyInfo } from '../types.js';
import { make, PasskeyElement } from './passkey.element.js';
import type { PasskeyText } from './text.js';

/** `<passkey-manager>`: lists the user's passkeys, and adds, renames, disables and deletes them. */
export class PasskeyManagerElement extends PasskeyElement {
  private readonly list = make('ul', { part: 'list' });
  private readonly none = make('p', { class: 'none' });
  private addButton?: HTMLElement;

  /** Loads the list again. */
  refresh(): Promise<void> {
    return this.act(async () => {
      const passkeys = await this.passkeys.list().catch((error: unknown) => {
        this.content.replaceChildren(this.button('retry', () => this.refresh()));
        throw error;
      });
      this.list.replaceChildren(
        ...passkeys.map((passkey) => this.show(make('li', { part: 'item' }), passkey)),
      );
      this.addButton = this.button('add', () => this.add(), { part: 'button primary' });
      this.content.replaceChildren(this.none, this.list, this.addButton);
      this.noteIfEmpty();
    });
  }

  protected start(): void {
    void this.refresh();
  }

  private add(): Promise<void> {
    return this.act(async () => {
      const { passkey } = await this.passkeys.register();
      this.list.append(this.show(make('li', { part: 'item' }), passkey));
      this.changed('added', passkey);
    });
  }

  /** Fills a row, and with `focus` puts the keyboard on that button. */
  private show(row: HTMLElement, passkey: PasskeyInfo, focus?: 'rename' | 'toggle' | 'delete') {
    const toggle = passkey.enabled ? 'disable' : 'enable';
    const named = (key: keyof PasskeyText) => ({
      'aria-label': `${this.say(key)}: ${passkey.label}`,
    });
    const buttons = {
      rename: this.button('rename', this.edit.bind(this, row, passkey), named('rename')),
      toggle: this.button(toggle, () => this.toggle(row, passkey), named(toggle)),
      delete: this.button('delete', this.confirm.bind(this, row, passkey), {
        ...named('delete'),
        class: 'danger',
      }),
    };
    row.replaceChildren(
      make(
        'div',
        {},
        make('strong', {}, make('bdi', {}, passkey.label)),
        make('p', { class: 'details' }, this.details(passkey)),
      ),
      make('div', { class: 'row' }, ...Object.values(buttons)),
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

  private edit(row: HTMLElement, passkey: PasskeyInfo): void {
    const input = make('input', { part: 'input', required: '', value: passkey.label });
    this.ask(row, passkey, 'rename', make('label', {}, this.say('label'), input), () =>
      this.save(row, 'rename', () => this.passkeys.rename(passkey.id, input.value)),
    );
    input.focus();
    input.select();
  }

  /** A disabled passkey still counts for step-up, so without an enabled one the user is locked out. */
  private isLast({ enabled }: PasskeyInfo): boolean {
    return enabled && this.list.querySelectorAll('[data-enabled]').length === 1;
  }

  private question(key: 'confirmDelete' | 'confirmDisable', passkey: PasskeyInfo): HTMLElement {
    const warning = this.isLast(passkey) ? ` ${this.say('isLast')}` : '';
    return make('p', {}, this.say(key, { label: passkey.label }), warning);
  }

  private async toggle(row: HTMLElement, passkey: PasskeyInfo): Promise<void> {
    const change = () =>
      this.save(row, 'toggle', () =>
        this.passkeys[passkey.enabled ? 'disable' : 'enable'](passkey.id),
      );
    if (this.isLast(passkey))
      this.ask(row, passkey, 'toggle', this.question('confirmDisable', passkey), change).focus();
    else await change();
  }

  private confirm(row: HTMLElement, passkey: PasskeyInfo): void {
    this.ask(row, passkey, 'delete', this.question('confirmDelete', passkey), () =>
      this.act(async () => {
        await this.passkeys.remove(passkey.id);
        row.remove();
        this.addButton?.focus();
        this.changed('deleted', passkey);
      }),
    ).focus();
  }

  /** Turns a row into a small form, which Escape or the button that this gives cancels. */
  private ask(
    row: HTMLElement,
    passkey: PasskeyInfo,
    action: 'rename' | 'toggle' | 'delete',
    question: HTMLElement,
    submit: () => Promise<void>,
  ): HTMLElement {
    const back = () => this.show(row, passkey, action);
    const cancel = this.button('cancel', back);
    const go =
      action === 'rename'
        ? make('button', { part: 'button primary' }, this.say('save'))
        : make(
            'button',
            { part: 'button', class: 'danger' },
            this.say(action === 'toggle' ? 'disable' : action),
          );
    const form = make(
      'form',
      { 'aria-label': question.textContent },
      question,
      make('div', { class: 'row' }, go, cancel),
    );
    form.onkeydown = ({ key }) => {
      if (key === 'Escape') back();
    };
    form.onsubmit = (event) => {
      event.preventDefault();
      void submit();
    };
    row.replaceChildren(form);
    this.announce();
    return cancel;
  }

  /** Shows the answer, and does not reload: disabling the session's own passkey ends the session. */
  private save(row: HTMLElement, focus: 'rename' | 'toggle', change: () => Promise<PasskeyInfo>) {
    return this.act(async () => {
      const passkey = await change();
      this.show(row, passkey, focus);
      this.changed('saved', passkey);
    });
  }

  private changed(change: 'added' | 'saved' | 'deleted', passkey: PasskeyInfo): void {
    this.noteIfEmpty();
    this.announce(change);
    this.emit('passkey-change', { change, passkey });
  }

  private noteIfEmpty(): void {
    this.none.textContent = this.say('none');
    this.none.hidden = this.list.childElementCount > 0;
  }

  private button(key: keyof PasskeyText, press: () => unknown, attributes = {}): HTMLElement {
    const button = make('button', { type: 'button', part: 'button', ...attributes }, this.say(key));
    button.onclick = () => void press();
    return button;
  }
}
