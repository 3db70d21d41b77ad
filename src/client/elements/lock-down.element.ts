import { PasskeyClientError } from '../errors.js';
import type { PasskeyInfo } from '../types.js';
import { createElement, createQuestion, createRow, DANGER, PRIMARY } from './dom.js';
import { LastActionElement } from './last-action.element.js';
import { LOCK_DOWN_FRAGMENT } from './lock-down-link.js';
import { createPasskeySummary } from './passkey-summary.js';
import type { PasskeyText } from './text.js';

/**
 * The element `<passkey-lock-down>`, for a user who fears that someone else has got into their account. It
 * says what a lock-down does, and asks which passkey to keep. Afterwards it dispatches the event
 * `passkey-lock-down`, and says what to do next. It opens by itself if the page's address ends in
 * `#lock-down`. With `email-url`, it also shows the account's email, which an intruder may have changed, and links there.
 *
 * @example
 * ```html
 * <passkey-lock-down login-url="/login"></passkey-lock-down>
 * ```
 */
export class PasskeyLockDownElement extends LastActionElement {
  /** Goes back to the first button, or asks again if the page's address ends in `#lock-down`. */
  async refresh(): Promise<void> {
    this.forgetAttempts();
    this.showButton();
    await this.openIfLinked();
  }

  protected override start(): void {
    addEventListener('hashchange', () => void this.openIfLinked(), { signal: this.stopSignal });
    super.start();
  }

  private showButton(): void {
    this.draw(this.content, () => [createRow(this.button('lockDown', () => this.open(), DANGER))]);
  }

  private async openIfLinked(): Promise<void> {
    if (location.hash !== LOCK_DOWN_FRAGMENT) return;
    this.stayInView();
    await this.open();
  }

  /** The lists above load later, and would push the element out of the window. This ends when the user acts. */
  private stayInView(): void {
    const observer = new ResizeObserver(() => {
      (this.closest(LOCK_DOWN_FRAGMENT) ?? this).scrollIntoView();
    });
    observer.observe(document.body);
    const stop = observer.disconnect.bind(observer);
    this.stopSignal.addEventListener('abort', stop);
    for (const type of ['pointerdown', 'keydown', 'wheel'])
      addEventListener(type, stop, { once: true, signal: this.stopSignal });
  }

  private open(): Promise<void> {
    return this.act(async () => {
      const all = await this.passkeys.list();
      if (this.addressOf('email')) this.loadedAccount = await this.passkeys.accountName();
      const passkeys = all.filter(({ enabled }) => enabled);
      const suggested = passkeys.find(({ current }) => current) ?? passkeys[0];
      if (!suggested)
        throw new PasskeyClientError('passkey_required', this.say('passkey_required'));
      this.ask(all, suggested);
      this.content.querySelector('strong')?.focus();
    });
  }

  private ask(passkeys: PasskeyInfo[], suggested: PasskeyInfo): void {
    let kept = suggested;
    const createChoice = (passkey: PasskeyInfo) => {
      const input = createElement('input', { type: 'radio', name: 'kept' });
      input.checked = passkey === kept;
      input.onchange = () => (kept = passkey);
      const summary = createPasskeySummary(
        passkey,
        passkeys,
        this.say.bind(this),
        this.day.bind(this),
      );
      return createElement('label', { part: 'item', class: 'check' }, input, summary);
    };
    const goBack = () => {
      if (this.runningAction) return;
      this.forgetLink();
      this.announce();
      this.showButton();
      this.content.querySelector('button')?.focus();
    };
    this.draw(this.content, () => [
      createQuestion(
        this.say('lockDown'),
        goBack,
        createElement('strong', { tabindex: '-1' }, this.say('lockDownEffects')),
        this.createList('ul', [
          'lockDownPasskeys',
          'lockDownSessions',
          'lockDownCodes',
          'lockDownLeaves',
        ]),
        !!this.loadedAccount &&
          createElement(
            'p',
            { class: 'warning' },
            `${this.say('lockDownEmail', { email: this.loadedAccount })} `,
            this.link('email', 'editEmail'),
          ),
        createElement(
          'div',
          { part: 'list', role: 'radiogroup', 'aria-labelledby': 'choose' },
          createElement('strong', { id: 'choose' }, this.say('chooseKeptPasskey')),
          ...passkeys.filter(({ enabled }) => enabled).map(createChoice),
        ),
        createRow(
          this.button('confirmLockDown', () => this.act(() => this.lockDown(kept)), DANGER),
          this.button('cancel', goBack),
        ),
      ),
    ]);
  }

  private async lockDown(kept: PasskeyInfo): Promise<void> {
    // The server keeps the passkey that was used last. This prompt makes that the chosen one, and shows that
    // the user still has it.
    await this.passkeys.verify({ credentialId: kept.credential_id });
    await this.runLastAction(() => this.passkeys.lockDown());
  }

  protected showOutcome(isCertain: boolean): void {
    const heading = isCertain ? 'lockedDown' : 'probablyLockedDown';
    this.forgetLink();
    this.emit('passkey-lock-down', undefined);
    this.draw(this.content, () => {
      const signIn = this.link('login', 'goToLogin', PRIMARY);
      return [
        createElement('strong', { tabindex: '-1' }, this.say(heading)),
        this.createList('ol', [
          'nextSignIn',
          ...(this.loadedAccount ? ['nextEmail' as const] : []),
          'nextPassword',
          'nextPasskeys',
          'nextCodes',
        ]),
        signIn && createRow(signIn),
      ];
    });
    this.content.querySelector('strong')?.focus();
  }

  private createList(tag: 'ul' | 'ol', keys: (keyof PasskeyText)[]): HTMLElement {
    const items = keys.map((key) =>
      createElement('li', {}, this.say(key, { email: this.loadedAccount ?? '' })),
    );
    return createElement(tag, { class: 'points' }, ...items);
  }

  /** The question has been answered, so a reload or the next login must not ask it again. */
  private forgetLink(): void {
    if (location.hash === LOCK_DOWN_FRAGMENT)
      history.replaceState(history.state, '', location.pathname + location.search);
  }
}
