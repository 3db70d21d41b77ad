import { PasskeyClient } from '../client.js';
import { PasskeyClientError } from '../errors.js';
import { STYLES } from './styles.js';
import { DEFAULT_TEXT, type PasskeyText } from './text.js';

/** Creates an element. A string among the children becomes text, and is never parsed as HTML. */
export function createElement<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** A server has no `HTMLElement`. Falling back to `Object` lets server-side rendering import this file. */
const Base = ('HTMLElement' in globalThis ? HTMLElement : Object) as typeof HTMLElement;

/**
 * The base class of `<passkey-login>` and `<passkey-manager>`. It provides the client, the text, and the
 * status and error messages.
 */
export abstract class PasskeyElement extends Base {
  // These two properties use `declare`, so that they get no initial value. An initial value would overwrite
  // one that the page set before the custom element was defined.
  /**
   * The client that the element uses. Set it when you add the element to the page. Unless you use cookie
   * mode, give all elements the same client, so that they share its token.
   * @default a new client for the address in the `base-url` attribute
   */
  declare client?: PasskeyClient;
  /**
   * Replaces the element's text. The `text` attribute does the same with JSON. Set it when you add the
   * element to the page, because the element does not redraw when it changes.
   */
  declare text?: PasskeyText;

  protected readonly content = createElement('div', {});
  private readonly alert = createElement('p', { role: 'alert', part: 'error' });
  private readonly status = createElement('p', { role: 'status', part: 'status' });

  constructor() {
    super();
    const root = this.attachShadow({ mode: 'open' });
    // Unlike a `<style>` element, a constructed style sheet works under any Content-Security-Policy of the
    // page.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLES);
    root.adoptedStyleSheets = [sheet];
    root.append(this.content, this.alert, this.status);
  }

  connectedCallback(): void {
    // The start is delayed, so that the script that added or defined the element can first set `client` and
    // `text`.
    setTimeout(() => {
      if (this.isConnected) this.start();
    });
  }

  /** Draws the element's content, after the element has been added to the page. */
  protected abstract start(): void;

  /** Returns `client`, and creates it if the page did not set one. */
  protected get passkeys(): PasskeyClient {
    return (this.client ??= new PasskeyClient({
      baseUrl: this.getAttribute('base-url') ?? undefined,
    }));
  }

  /**
   * Returns the text for a key, with each placeholder such as `{label}` replaced by its entry in `values`.
   */
  protected say(key: keyof PasskeyText, values: Record<string, string> = {}): string {
    const customText = {
      ...(JSON.parse(this.getAttribute('text') ?? '{}') as object),
      ...this.text,
    };
    const wording = customText[key] ?? DEFAULT_TEXT[key] ?? '';
    return wording.replace(
      /\{(\w+)\}/g,
      (placeholder, name: string) => values[name] ?? placeholder,
    );
  }

  /**
   * Formats a date in the page's language. If the page's `lang` is invalid, it uses the browser's language.
   */
  protected day(time: string): string {
    const format = (language?: string) =>
      new Date(time).toLocaleDateString(language, { dateStyle: 'medium' });
    try {
      return format(this.closest<HTMLElement>('[lang]')?.lang.replaceAll('_', '-'));
    } catch {
      return format();
    }
  }

  protected emit(type: string, detail: unknown): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  /**
   * Runs a user's action, and shows its error if it fails. While one action runs, any other is ignored. The
   * buttons are not disabled during that time, because a disabled button loses the keyboard focus.
   */
  protected async act(work: () => Promise<void>): Promise<void> {
    if (this.content.getAttribute('aria-busy') === 'true') return;
    this.content.setAttribute('aria-busy', 'true');
    this.announce();
    try {
      await work();
    } catch (error) {
      this.fail(error);
    } finally {
      this.content.removeAttribute('aria-busy');
    }
  }

  /** Clears the error message, and shows the status message with this key. Without a key, it clears both. */
  protected announce(key?: keyof PasskeyText): void {
    this.alert.textContent = '';
    this.status.textContent = key ? this.say(key) : '';
  }

  /** Shows a message for the error, and dispatches the event `passkey-error`. */
  protected fail(error: unknown): void {
    const { code, message }: Partial<PasskeyClientError> =
      error instanceof PasskeyClientError ? error : {};
    // Only for these two codes is the server's message meant for the user. Other messages are for developers.
    const isMessageForUser = code === 'policy_refused' || code === 'validation_failed';
    this.alert.textContent =
      (code && this.say(code)) || (isMessageForUser && message) || this.say('failed');
    this.emit('passkey-error', error);
  }
}
