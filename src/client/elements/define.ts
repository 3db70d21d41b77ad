import { PasskeyConfirmEmailElement } from './confirm-email.element.js';
import { PasskeyDeleteAccountElement } from './delete-account.element.js';
import { PasskeyEmailElement } from './email.element.js';
import { PasskeyEnrollElement } from './enroll.element.js';
import { PasskeyLockDownElement } from './lock-down.element.js';
import { PasskeyLoginElement } from './login.element.js';
import { PasskeyLogoutElement } from './logout.element.js';
import { PasskeyManagerElement } from './manager.element.js';
import { PasskeyOfferElement } from './offer.element.js';
import { PasskeyRecoverElement } from './recover.element.js';
import { PasskeyRecoveryCodesElement } from './recovery-codes.element.js';
import { PasskeySessionsElement } from './sessions.element.js';
import { PasskeySignUpElement } from './signup.element.js';

declare global {
  interface HTMLElementTagNameMap {
    'passkey-signup': PasskeySignUpElement;
    'passkey-login': PasskeyLoginElement;
    'passkey-offer': PasskeyOfferElement;
    'passkey-enroll': PasskeyEnrollElement;
    'passkey-recover': PasskeyRecoverElement;
    'passkey-manager': PasskeyManagerElement;
    'passkey-recovery-codes': PasskeyRecoveryCodesElement;
    'passkey-sessions': PasskeySessionsElement;
    'passkey-lock-down': PasskeyLockDownElement;
    'passkey-email': PasskeyEmailElement;
    'passkey-confirm-email': PasskeyConfirmEmailElement;
    'passkey-delete-account': PasskeyDeleteAccountElement;
    'passkey-logout': PasskeyLogoutElement;
  }
}

/**
 * Registers the custom elements, such as `<passkey-login>` and `<passkey-manager>`. Call it if you use a
 * bundler: the script `client.js` calls it itself. It does nothing on a server, and skips a name that is
 * already registered.
 *
 * @example
 * ```ts
 * import { definePasskeyElements } from 'nestjs-passkey/browser';
 *
 * definePasskeyElements();
 * ```
 */
export function definePasskeyElements(): void {
  if (!('customElements' in globalThis)) return;
  const elements = {
    'passkey-signup': PasskeySignUpElement,
    'passkey-login': PasskeyLoginElement,
    'passkey-offer': PasskeyOfferElement,
    'passkey-enroll': PasskeyEnrollElement,
    'passkey-recover': PasskeyRecoverElement,
    'passkey-manager': PasskeyManagerElement,
    'passkey-recovery-codes': PasskeyRecoveryCodesElement,
    'passkey-sessions': PasskeySessionsElement,
    'passkey-lock-down': PasskeyLockDownElement,
    'passkey-email': PasskeyEmailElement,
    'passkey-confirm-email': PasskeyConfirmEmailElement,
    'passkey-delete-account': PasskeyDeleteAccountElement,
    'passkey-logout': PasskeyLogoutElement,
  };
  for (const [name, element] of Object.entries(elements))
    if (!customElements.get(name)) customElements.define(name, element);
}
