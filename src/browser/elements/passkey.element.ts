import { PasskeyClient } from '../client.js';
import { PasskeyClientError } from '../errors.js';
import { STYLES } from './styles.js';
import { TEXT, type PasskeyText } from './text.js';

/** Makes an element. Strings among the children become text, never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** So that server-side rendering can import this file. */
const Base = ('HTMLElement' in globalThis ? HTMLElement : Object) as typeof HTMLElement;

/** What both elements share: a client, wording, and announcements. */
export abstract class PasskeyElement extends Base {
  // Declared, not initialised, so that a value set before the element was defined stays.
  /** By default, a client for the `base-url` attribute. Set it as you add the element to the page. */
  declare client?: PasskeyClient;
  /** Replaces wording, as does the `text` attribute, in JSON. Set it as you add the element too. */
  declare text?: PasskeyText;

  protected readonly content = make('div', {});
  private readonly alert = make('p', { role: 'alert', part: 'error' });
  private readonly status = make('p', { role: 'status', part: 'status' });

  constructor() {
    super();
    const root = this.attachShadow({ mode: 'open' });
    // A constructed sheet needs nothing from the page's Content-Security-Policy.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLES);
    root.adoptedStyleSheets = [sheet];
    root.append(this.content, this.alert, this.status);
  }

  connectedCallback(): void {
    // After the script that added or defined the element has set its properties.
    setTimeout(() => {
      if (this.isConnected) this.start();
    });
  }

  protected abstract start(): void;

  protected get passkeys(): PasskeyClient {
    return (this.client ??= new PasskeyClient({
      baseUrl: this.getAttribute('base-url') ?? undefined,
    }));
  }

  protected say(key: keyof PasskeyText, values: Record<string, string> = {}): string {
    const given = { ...(JSON.parse(this.getAttribute('text') ?? '{}') as object), ...this.text };
    const wording = given[key] ?? TEXT[key] ?? '';
    return wording.replace(/\{(\w+)\}/g, (whole, name: string) => values[name] ?? whole);
  }

  /** In the page's language, unless its tag is not a valid one. */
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

  /** Runs one action at a time. Buttons stay enabled meanwhile, or the keyboard would lose its place. */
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

  protected announce(key?: keyof PasskeyText): void {
    this.alert.textContent = '';
    this.status.textContent = key ? this.say(key) : '';
  }

  protected fail(error: unknown): void {
    const { code, message }: Partial<PasskeyClientError> =
      error instanceof PasskeyClientError ? error : {};
    const isForPeople = code === 'policy_refused' || code === 'validation_failed';
    this.alert.textContent =
      (code && this.say(code)) || (isForPeople && message) || this.say('failed');
    this.emit('passkey-error', error);
  }
}
