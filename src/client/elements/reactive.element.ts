import { PasskeyClient } from '../client.js';
import type { SessionChange } from '../types.js';
import { redraw } from './drawing.js';
import type { PasskeyText } from './text.js';

/** A server has no `HTMLElement`. Falling back to `Object` lets server-side rendering import this file. */
const Base = ('HTMLElement' in globalThis ? HTMLElement : Object) as typeof HTMLElement;

/** A change of one of these attributes only draws the element again. */
const DRAWN_ATTRIBUTES = [
  'text',
  'lang',
  'login-url',
  'signup-url',
  'recover-url',
  'own-login-url',
  'email-url',
  'email',
  'remember',
  'trust-device',
];

/**
 * The part of our elements that reacts to the page. It holds the properties `client` and `text`, and decides
 * when an element starts, stops and is drawn again.
 *
 * No member of a subclass may have the name of an attribute, not even a private member. React and Vue would
 * overwrite that member instead of setting the attribute.
 */
export abstract class ReactiveElement extends Base {
  /** A subclass adds the attributes that its `start` reads. A change of one starts the element again. */
  static readonly observedAttributes = [...DRAWN_ATTRIBUTES, 'base-url', 'client'];

  /** The user's action that is running, if there is one. It never rejects. */
  protected runningAction?: Promise<void>;

  private givenClient?: PasskeyClient;
  private ownClient?: PasskeyClient;
  private givenText?: PasskeyText;
  private attributeText?: PasskeyText;
  private drawnText?: string;
  private started?: { client: PasskeyClient; controller: AbortController };
  private needsRedraw = false;
  private needsRestart = false;
  private updateTimer?: number;

  constructor() {
    super();
    // A property that the page set before the element was defined would hide the accessors below.
    for (const name of ['client', 'text'] as const) {
      if (!Object.hasOwn(this, name)) continue;
      const value = this[name];
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
  }

  /**
   * The client that the element uses. You can set it at any time. Unless you use cookie mode, give all
   * elements the same client, so that they share its token.
   * @default a new client for the address in the `base-url` attribute
   */
  get client(): PasskeyClient | undefined {
    return this.givenClient ?? this.ownClient;
  }

  set client(client: PasskeyClient | undefined) {
    this.givenClient = client;
    this.scheduleUpdate();
  }

  /**
   * Replaces the element's text. You can set it at any time, and what the user has typed stays. The `text`
   * attribute does the same with JSON.
   */
  get text(): PasskeyText | undefined {
    return this.givenText;
  }

  set text(text: PasskeyText | string | undefined) {
    // React and Vue set this property even where a template has the attribute with its JSON.
    this.givenText = typeof text === 'string' ? this.parseText(text) : text;
    this.scheduleUpdate();
  }

  connectedCallback(): void {
    this.scheduleUpdate();
  }

  disconnectedCallback(): void {
    this.scheduleUpdate();
  }

  attributeChangedCallback(name: string, before: string | null, value: string | null): void {
    if (value === before) return;
    if (name === 'text') this.attributeText = this.parseText(value ?? '');
    else if (name === 'base-url') this.ownClient = undefined;
    else if (name === 'client' && value !== null) this.reportClientAttribute();
    else if (DRAWN_ATTRIBUTES.includes(name)) this.needsRedraw = true;
    else this.needsRestart = true;
    this.scheduleUpdate();
  }

  /**
   * Draws the element, and starts its work. It runs when the element is added to the page, and again when the
   * element comes back or gets another client.
   */
  protected abstract start(): void;

  /** Ends the work of the last `start`. It aborts before the next one, and when the element is removed. */
  protected get stopSignal(): AbortSignal {
    return this.started?.controller.signal ?? AbortSignal.abort();
  }

  /** Runs after each login and logout of the client, while the element is on the page. */
  protected sessionChanged?(change: SessionChange): void;

  /** Stops the element's work, and calls `start` again. */
  protected restart(): void {
    this.needsRestart = true;
    this.scheduleUpdate();
  }

  /** Returns `client`, and creates it if the page did not set one. */
  protected get passkeys(): PasskeyClient {
    const baseUrl = this.getAttribute('base-url') ?? undefined;
    return this.givenClient ?? (this.ownClient ??= new PasskeyClient({ baseUrl }));
  }

  /** The text that the page gave. The property wins over the attribute. */
  protected get customText(): PasskeyText {
    return { ...this.attributeText, ...this.givenText };
  }

  /** Reads a boolean attribute. Vue and React 18 do not remove one that is false, but write "false". */
  protected isOn(attribute: string): boolean {
    return (this.getAttribute(attribute) ?? 'false').trim().toLowerCase() !== 'false';
  }

  /**
   * The update is delayed, so that changes which come together count as one. A script can add the element and
   * then set its client, and a framework can move the element, without a second start.
   */
  private scheduleUpdate(): void {
    this.updateTimer ??= window.setTimeout(() => {
      this.updateTimer = undefined;
      this.update();
    });
  }

  private update(): void {
    if (!this.isConnected || this.needsRestart || this.started?.client !== this.passkeys) {
      this.started?.controller.abort();
      this.started = undefined;
    }
    if (!this.isConnected) return;

    // A framework may set a new object with the same text at each render, so this compares the content.
    const text = JSON.stringify(this.customText);
    if (this.shadowRoot && (this.needsRedraw || text !== this.drawnText)) redraw(this.shadowRoot);
    this.drawnText = text;
    this.needsRedraw = this.needsRestart = false;

    if (this.started) return;
    // The action's result belongs to the earlier client, so it must not be drawn after the new start.
    if (this.runningAction) {
      void this.runningAction.then(this.scheduleUpdate.bind(this));
      return;
    }
    this.started = { client: this.passkeys, controller: new AbortController() };
    const stopListening = this.passkeys.onSessionChange((change) => this.sessionChanged?.(change));
    this.stopSignal.addEventListener('abort', stopListening);
    this.start();
  }

  /** Bad text is reported, and the default text is used, because users must still be able to sign in. */
  private parseText(json: string): PasskeyText | undefined {
    try {
      const text: unknown = JSON.parse(json.trim() || '{}');
      if (typeof text === 'object' && !Array.isArray(text)) return text ?? undefined;
    } catch {
      // This is reported below, like JSON that is not an object.
    }
    reportError(new TypeError(`The text of <${this.localName}> is not a JSON object: ${json}`));
    return undefined;
  }

  private reportClientAttribute(): void {
    const message =
      `<${this.localName}> got "client" as an attribute, but it must be a property. ` +
      'Call definePasskeyElements() before the first render. In React 18, set it through a ref.';
    reportError(new TypeError(message));
  }
}
