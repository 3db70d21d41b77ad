import { PasskeyLoginElement } from './login.element.js';
import { PasskeyManagerElement } from './manager.element.js';

declare global {
  interface HTMLElementTagNameMap {
    'passkey-login': PasskeyLoginElement;
    'passkey-manager': PasskeyManagerElement;
  }
}

/**
 * Registers the custom elements `<passkey-login>` and `<passkey-manager>`. Call it if you use a bundler: the
 * script `client.js` calls it itself. It does nothing on a server, or if the elements are already registered.
 *
 * @example
 * ```ts
 * import { definePasskeyElements } from 'nestjs-passkey/browser';
 *
 * definePasskeyElements();
 * ```
 */
export function definePasskeyElements(): void {
  if (!('customElements' in globalThis) || customElements.get('passkey-login')) return;
  customElements.define('passkey-login', PasskeyLoginElement);
  customElements.define('passkey-manager', PasskeyManagerElement);
}
