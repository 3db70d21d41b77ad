import { fillPlaceholders } from '../../core/request/safe-text.js';
import { PasskeyClientError } from '../errors.js';
import { createButton, createElement, PRIMARY, sameOriginUrl, type Child } from './dom.js';
import { draw, type View } from './drawing.js';
import { errorMessage, nextStepsAfter, type LinkedPage } from './failures.js';
import { ReactiveElement } from './reactive.element.js';
import { STYLES } from './styles.js';
import { DEFAULT_TEXT, type PasskeyText } from './text.js';
import { reloadPage } from './reload-state.js';

/** The text of a link that is offered as the next step. */
const NEXT_STEP_TEXT = { login: 'goToLogin', recover: 'goToRecovery' } as const;

/**
 * The base class of all our elements. It provides the text, the status and error messages, and the links
 * to other pages.
 */
export abstract class PasskeyElement extends ReactiveElement {
  protected readonly header = createElement('div', { class: 'header' });
  protected readonly content = createElement('div', { class: 'content' });
  /** Holds the buttons and links that lead on from an error. */
  protected readonly nextSteps = createElement('div', { class: 'row next' });
  protected readonly footer = createElement('div', { class: 'footer' });
  /** Whether the element's action ends the user's session. */
  protected readonly endsSession: boolean = false;
  private readonly alert = createElement('p', { role: 'alert', part: 'error' });
  private readonly status = createElement('p', { role: 'status', part: 'status' });
  private hasActed = false;

  constructor() {
    super();
    const root = this.attachShadow({ mode: 'open' });
    addStyles(root, STYLES);
    ignoreDoubleTaps(root);
    const heading = createElement('slot', { name: 'heading' });
    const { header, content, alert, nextSteps, status, footer } = this;
    root.append(header, heading, content, alert, nextSteps, status, footer);
  }

  /** The heading that the page put in the element's slot `heading`, if it did. */
  protected get pageHeading(): HTMLElement | null {
    return this.querySelector(':scope > [slot=heading]');
  }

  /**
   * Returns the text for a key, with each placeholder such as `{label}` replaced by its entry in `values`.
   */
  protected say(key: keyof PasskeyText, values: Record<string, string> = {}): string {
    return fillPlaceholders(this.customText[key] ?? DEFAULT_TEXT[key] ?? '', values);
  }

  /**
   * Formats a day and its time in the page's language. If the page's `lang` is invalid, it uses the browser's
   * language.
   */
  protected day(time: string): string {
    const format = (language?: string) =>
      new Date(time).toLocaleString(language, { dateStyle: 'medium', timeStyle: 'short' });
    try {
      return format(this.closest<HTMLElement>('[lang]')?.lang.replaceAll('_', '-'));
    } catch {
      return format();
    }
  }

  protected button(key: keyof PasskeyText, onClick: () => unknown, attributes = {}): HTMLElement {
    return createButton(this.say(key), onClick, attributes);
  }

  protected addressOf(page: LinkedPage): string | null {
    return this.getAttribute(`${page}-url`);
  }

  /** Returns a link to another page, or `undefined` if the element has no address for that page. */
  protected link(page: LinkedPage, key: keyof PasskeyText, attributes = {}) {
    const href = this.addressOf(page);
    if (!href) return undefined;
    return createElement('a', { href, part: 'link', ...attributes }, this.say(key));
  }

  /** Returns a link to `target`, for a last step that the user must read before they leave. */
  protected continueLink(target = this.getAttribute('return-to')): Child {
    const href = sameOriginUrl(target);
    return href && createElement('a', { href, ...PRIMARY }, this.say('continue'));
  }

  /**
   * Fills a container from a view, now and whenever the text or a link changes. Create an input outside the
   * view, so that it keeps what the user has typed.
   */
  protected draw(container: Element, view: View = () => []): void {
    draw(container, view);
  }

  protected emit(type: string, detail: unknown): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
    // A page may remove the element as soon as its client reports the end of the session, and must still hear the outcome.
    if (this.endsSession && !this.isConnected)
      document.dispatchEvent(new CustomEvent(type, { detail, bubbles: true }));
  }

  /** Goes to `target`, unless it is missing or on another origin. */
  protected leave(target = this.getAttribute('return-to')): void {
    const url = sameOriginUrl(target);
    if (url) location.replace(url);
  }

  /**
   * Runs a user's action, and shows its error if it fails. While one action runs, any other is ignored. The
   * buttons are not disabled during that time, because a disabled button loses the keyboard focus.
   */
  protected async act(work: () => Promise<void>): Promise<void> {
    if (this.runningAction) return;
    this.content.setAttribute('aria-busy', 'true');
    this.toggleAttribute('data-busy', true);
    this.runningAction = this.runAction(work).finally(() => {
      this.runningAction = undefined;
      this.content.removeAttribute('aria-busy');
      this.removeAttribute('data-busy');
    });
    await this.runningAction;
  }

  /** Clears the error message, and shows the status message with this key. Without a key, it clears both. */
  protected announce(key?: keyof PasskeyText): void {
    this.draw(this.alert);
    this.draw(this.nextSteps);
    this.draw(this.status, () => [key && this.say(key)]);
  }

  /** Shows a message for the error with the next steps, and dispatches the event `passkey-error`. */
  protected fail(error: unknown, retry?: () => unknown): void {
    this.draw(this.alert, () => [this.messageFor(error)]);
    this.draw(this.nextSteps, () => this.nextStepsFor(error, retry));
    this.emit('passkey-error', error);
  }

  /** Returns the buttons and links that lead on from an error. */
  protected nextStepsFor(error: unknown, retry?: () => unknown): Child[] {
    const code = error instanceof PasskeyClientError ? error.code : undefined;
    const retryButton = retry && this.button('retry', retry);
    const steps = nextStepsAfter(code).map((step) =>
      step === 'retry' ? retryButton : this.link(step, NEXT_STEP_TEXT[step], { part: 'button' }),
    );
    // If the page gave no address for any of the links, trying again is all that can be offered.
    const hasNoLink = steps.length > 0 && !steps.some(Boolean);
    return hasNoLink ? [retryButton] : steps;
  }

  protected messageFor(error: unknown): string {
    return errorMessage(error, (key) => this.say(key));
  }

  private async runAction(work: () => Promise<void>): Promise<void> {
    const trigger = this.shadowRoot?.activeElement as HTMLElement | null;
    this.announce();
    try {
      if (await this.isForAnotherAccount()) reloadPage();
      else await work();
    } catch (error) {
      this.fail(error, () => {
        // The button for trying again is about to go, and the keyboard focus must not go with it.
        trigger?.focus();
        return this.act(work);
      });
      // The message is below a list, which may be longer than the window.
      if (trigger) this.alert.scrollIntoView({ block: 'nearest' });
    }
  }

  /**
   * Another tab may have signed in as someone else since the page was drawn. An action would then change
   * that person's account, such as by replacing their recovery codes.
   */
  private async isForAnotherAccount(): Promise<boolean> {
    const shownAccount = this.getAttribute('account');
    const isFirstLoad = !this.hasActed && !this.content.hasChildNodes();
    this.hasActed = true;
    return !!shownAccount && !isFirstLoad && (await this.passkeys.accountName()) !== shownAccount;
  }
}

export function addStyles(root: ShadowRoot, styles: string): void {
  try {
    // Unlike a `<style>` element, a constructed style sheet works under any Content-Security-Policy.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(styles);
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  } catch {
    // Safari before 16.4 cannot construct one. The policy of the ready-made pages allows `STYLES` by its hash.
    root.append(createElement('style', {}, styles));
  }
}

const DOUBLE_TAP_MS = 500;
const DOUBLE_TAP_PIXELS = 40;

/** The last press of a finger or pen, on any of our elements. One element may appear in the place of another. */
let lastTouch: PointerEvent | undefined;
let isSecondTouch = false;

/**
 * Makes buttons and links ignore the second half of a double click or a double tap. The first half has often put
 * another button in the same place, such as the "Replace" of a question that the user has not read yet.
 */
function ignoreDoubleTaps(root: ShadowRoot): void {
  // Browsers count the clicks of a mouse, but not all of them count taps.
  root.addEventListener('pointerdown', (event) => {
    const press = event as PointerEvent;
    isSecondTouch =
      !!lastTouch &&
      press.timeStamp - lastTouch.timeStamp < DOUBLE_TAP_MS &&
      Math.hypot(press.screenX - lastTouch.screenX, press.screenY - lastTouch.screenY) <
        DOUBLE_TAP_PIXELS;
    lastTouch = press.pointerType === 'mouse' ? undefined : press;
  });
  const onClick = (event: Event) => {
    // The count is 0 for a click that comes from the keyboard.
    const { detail: count } = event as MouseEvent;
    const isRepeat = count > 1 || (count === 1 && isSecondTouch);
    if (!isRepeat || !(event.target as Element).closest('a, button')) return;
    event.preventDefault();
    event.stopPropagation();
  };
  root.addEventListener('click', onClick, { capture: true });
}
