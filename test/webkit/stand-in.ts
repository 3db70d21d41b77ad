// WebKitGTK has no WebAuthn. This stand-in passes each prompt on to a `VirtualAuthenticator` in the test.
import { VirtualAuthenticator } from 'nestjs-passkey/testing';
import { addPageScript } from '../support/page-script.js';

/** Runs in each page. Bytes travel as base64url, as in WebAuthn's own JSON. */
function defineCredentials(ask) {
  const BASE64URL = { alphabet: 'base64url', omitPadding: true };
  const toText = (_key, value) =>
    value instanceof ArrayBuffer ? new Uint8Array(value).toBase64(BASE64URL) : value;
  const toBytes = (text) => Uint8Array.fromBase64(text, BASE64URL).buffer;

  async function prompt(method, { publicKey }) {
    const options = JSON.parse(JSON.stringify(publicKey, toText));
    const { errorName, credential } = await ask({ method, options, origin: location.origin });
    if (errorName) throw new DOMException('The stand-in gave no passkey.', errorName);
    const { transports, ...fields } = credential.response;
    const response = { getTransports: () => transports };
    for (const [name, text] of Object.entries(fields)) response[name] = toBytes(text);
    const rawId = toBytes(credential.rawId);
    return { ...credential, rawId, response, getClientExtensionResults: () => ({}) };
  }

  window.PublicKeyCredential = class {};
  Object.defineProperty(navigator, 'credentials', {
    value: {
      create: (request) => prompt('create', request),
      get: (request) => prompt('get', request),
    },
  });
}

export class CredentialsStandIn {
  isDeclined = false;
  #device;
  #ids;

  useNewDevice() {
    this.#device = new VirtualAuthenticator();
    this.#ids = new Set();
  }

  addTo(nest) {
    addPageScript(nest, 'stand-in', defineCredentials, (prompt) => this.#answer(prompt));
  }

  /** The names of the errors are those that WebAuthn gives a browser. */
  #answer({ method, options, origin }) {
    if (this.isDeclined) return { errorName: 'NotAllowedError' };
    if (options.excludeCredentials?.some(({ id }) => this.#ids.has(id)))
      return { errorName: 'InvalidStateError' };
    const credential = this.#device[method](options, { origin });
    this.#ids.add(credential.id);
    return { credential };
  }
}
