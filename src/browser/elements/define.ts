import { PasskeyLoginElement } from './login.element.js';
import { PasskeyManagerElement } from './manager.element.js';

declare global {
  interface HTMLElementTagNameMap {
    'passkey-login': PasskeyLoginElement;
    'passkey-manager': PasskeyManagerElement;
  }
}

/** Registers `<passkey-login>` and `<passkey-manager>`. It does nothing on a server, or twice. */
export function definePasskeyElements(): void {
  if (!('customElements' in globalThis) || customElements.get('passkey-login')) return;
  customElements.define('passkey-login', PasskeyLoginElement);
  customElements.define('passkey-manager', PasskeyManagerElement);
}
