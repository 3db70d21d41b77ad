import { createHash, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';
import { newKeyPair } from '../../src/webauthn/key-pair.js';
import { certify, extension } from './certificates.js';

export const APP_ID = 'ABCDE12345.com.acme.app';
const sha256 = (...parts) =>
  createHash('sha256')
    .update(Buffer.concat(parts.map((part) => Buffer.from(part))))
    .digest();
const mapOf = (object) => new Map(Object.entries(object));
const encode = (object) => Buffer.from(isoCBOR.encode(mapOf(object))).toString('base64');

function header(appId, counter) {
  const data = Buffer.concat([sha256(appId), Buffer.of(0x40, 0, 0, 0, 0)]);
  data.writeUInt32BE(counter, 33);
  return data;
}

/** App Attest as iOS does it, with a real key, under an authority that the test made. */
export class IPhone {
  counter = 0;
  keys = newKeyPair();
  id = sha256(this.keys.publicKey.export({ type: 'spki', format: 'der' }).subarray(-65));
  keyId = this.id.toString('base64');

  constructor(public authority) {}

  /** The body for `/keys`. */
  async attest(
    challenge,
    {
      appId = APP_ID,
      aaguid = 'appattest',
      counter = 0,
      id = this.id,
      fmt = 'apple-appattest',
      receipt = Buffer.from('receipt'),
      ...certificate
    } = {},
  ) {
    const authData = Buffer.concat([
      header(appId, counter),
      Buffer.from(aaguid.padEnd(16, '\0')),
      Buffer.of(0, 32),
      id,
    ]);
    const nonce = Buffer.concat([
      Buffer.from('3024a1220420', 'hex'),
      sha256(authData, sha256(challenge)),
    ]);
    const leaf = await certify(this.authority, {
      privateKey: this.keys.privateKey,
      extensions: [extension('1.2.840.113635.100.8.2', nonce)],
      ...certificate,
    });
    return {
      key_id: this.keyId,
      challenge,
      attestation: encode({ fmt, attStmt: mapOf({ x5c: leaf.chain, receipt }), authData }),
    };
  }

  /** The headers for a guarded request. */
  sign(challenge, method, path, body = '', { appId = APP_ID, counter = ++this.counter } = {}) {
    const authenticatorData = header(appId, counter);
    const nonce = sha256(
      authenticatorData,
      sha256(`app-attest-v1\n${challenge}\n${method}\n${path}\n${body}`),
    );
    return {
      'x-app-attest-key': this.keyId,
      'x-app-attest-challenge': challenge,
      'x-app-attest-assertion': encode({
        signature: sign('sha256', nonce, this.keys.privateKey),
        authenticatorData,
      }),
    };
  }
}
