// This is the entry point of the bundled script that the module serves at `{prefix}/client.js`.
import { defaults } from './connection.js';
import { definePasskeyElements } from './elements/define.js';
import { PasskeySignedOutElement } from './elements/signed-out.element.js';
import { isInPage } from './web-storage.js';

export {
  fillForm,
  fillFormWithPasskey,
  findPasskeyOffer,
  PasskeyClient,
  PasskeyClientError,
  passkeySupport,
  supportsExtension,
} from './index.js';

defaults.baseUrl = new URL('.', import.meta.url).href;
definePasskeyElements();
// The ready-made pages show this hint if the script does not arrive.
if (isInPage()) document.querySelector('.passkey-not-loaded')?.remove();
if ('customElements' in globalThis && !customElements.get('passkey-signed-out'))
  customElements.define('passkey-signed-out', PasskeySignedOutElement);
