import { createAddress, createElement, QUIET } from './dom.js';
import type { View } from './drawing.js';
import { createIcon, type IconName } from './icons.js';
import { PasskeyElement } from './passkey.element.js';
import { saveReturnAddress } from './return-address.js';
import type { PasskeyText } from './text.js';

/** One screen of an element. */
export interface Step {
  icon: IconName;
  /** The first step has no title of its own, because the page's heading is its title. */
  title?: keyof PasskeyText;
  content?: View;
  footer?: View;
}

/** The base class of the elements that show one step at a time. It draws a step, and knows nothing of their order. */
export abstract class ScreensElement extends PasskeyElement {
  /** A copy of the page's heading, which stands in its place while it shows a step's title. */
  private stepHeading?: HTMLElement;

  /** Whether the element shows a step. A new start leaves the user on that step. */
  protected get hasStep(): boolean {
    return this.content.hasChildNodes();
  }

  /** Replaces the current step. A new title gets the focus, so that a screen reader reads from there. */
  protected showStep({ icon, title, content, footer }: Step): void {
    const pageHeading = this.swapPageHeading(!!title);
    const heading = pageHeading ?? (title && createElement('h2', { part: 'heading' }));
    if (heading) heading.tabIndex = -1;
    this.draw(this.header, () => {
      if (heading && title) heading.textContent = this.say(title);
      return [heading && createIcon(icon), !pageHeading && heading];
    });
    this.draw(this.content, content);
    this.draw(this.footer, footer);
    this.announce();
    if (title) heading?.focus();
  }

  protected lead(key: keyof PasskeyText): HTMLElement {
    return createElement('p', { class: 'lead' }, this.say(key));
  }

  protected address(email: string): HTMLElement {
    return createAddress(email);
  }

  protected explainPasskeys(): HTMLElement {
    const question = createElement('summary', {}, this.say('whatIsPasskey'));
    return createElement(
      'details',
      {},
      question,
      createElement('p', {}, this.say('aboutPasskeys')),
    );
  }

  /** Shows the step "check your email". `change` goes back to the form. */
  protected showMailSent(mail: {
    email: string;
    explanation: keyof PasskeyText;
    send: () => Promise<unknown>;
    change: () => void;
    /** What the user can do here with the mail, besides opening its link. */
    more?: View;
  }): void {
    void saveReturnAddress(mail.email, this.getAttribute('return-to'));
    const sendAgain = () =>
      this.act(async () => {
        await mail.send();
        this.announce('sentAgain');
      });
    this.showStep({
      icon: 'mail',
      title: 'checkMail',
      content: () => [
        this.lead(mail.explanation),
        this.address(mail.email),
        ...(mail.more?.() ?? []),
        this.lead('noMail'),
        this.button('sendAgain', sendAgain),
        this.button('changeEmail', mail.change, QUIET),
      ],
      footer: () => [this.link('login', 'backToLogin')],
    });
  }

  /**
   * Returns the page's heading, or for a step's title an empty copy of it. The heading's own nodes stay in
   * place, because React fails if nodes that it made are gone.
   */
  private swapPageHeading(needsCopy: boolean): HTMLElement | null {
    this.stepHeading?.remove();
    const original = this.pageHeading;
    if (original && this.stepHeading) original.hidden = false;
    this.stepHeading = undefined;
    if (!original || !needsCopy) return original;
    this.stepHeading = original.cloneNode() as HTMLElement;
    this.stepHeading.removeAttribute('id');
    original.hidden = true;
    original.after(this.stepHeading);
    return this.stepHeading;
  }
}
