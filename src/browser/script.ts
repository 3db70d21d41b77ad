// This is the entry point of the bundled script that the module serves at `{prefix}/client.js`.
import { defaults } from './connection.js';
import { definePasskeyElements } from './elements/define.js';
import { PasskeySignedOutElement } from './elements/signed-out.element.js';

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
if ('customElements' in globalThis && !customElements.get('passkey-signed-out'))
  customElements.define('passkey-signed-out', PasskeySignedOutElement);
