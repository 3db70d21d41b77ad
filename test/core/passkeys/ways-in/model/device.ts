import { createPublicKey } from 'node:crypto';
import { newDevice } from '../../../../support/client.js';

/** An authenticator that, like a real one, keeps one passkey for each site and user handle. */
export class Device {
  #authenticator = newDevice();
  #idsByHandle = new Map();

  has(credentialId) {
    return [...this.#idsByHandle.values()].includes(credentialId);
  }

  /** Returns nothing if the options exclude a passkey of this device. */
  create(options, settings?) {
    if (options.excludeCredentials?.some(({ id }) => this.has(id))) return undefined;
    const credential = this.#authenticator.create(options, settings);
    this.#idsByHandle.set(`${options.rp.id} ${options.user.id}`, credential.id);
    return credential;
  }

  /** Makes a passkey as if for another system, and returns what `PasskeyService.import` needs. */
  createElsewhere(rpId, userHandle) {
    let publicKey;
    const attest = ({ privateKey }) => {
      publicKey = createPublicKey(privateKey).export({ type: 'spki', format: 'pem' });
    };
    const options = { challenge: '', rp: { id: rpId }, user: { id: userHandle } };
    return { credentialId: this.create(options, { attest }).id, publicKey, userHandle, rpId };
  }

  /** Returns nothing if the passkey has been overwritten. Unlike a real device, it signs for any site. */
  sign(options, credentialId) {
    if (!this.has(credentialId)) return undefined;
    // A counter that stays at zero lets the checks use one passkey in parallel.
    const settings = { credentialId: Buffer.from(credentialId, 'base64url'), counter: 0 };
    return this.#authenticator.get(options, settings);
  }
}
