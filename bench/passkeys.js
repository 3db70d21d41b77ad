import { createHash, sign } from 'node:crypto';
import { newKeyPair } from '../dist/esm/core/webauthn/key-pair.js';
import { toCoseKey } from '../dist/esm/core/webauthn/public-key.js';

export const ORIGIN = 'https://bench.example';
export const RP_ID = 'bench.example';

export const sha256 = (data) => createHash('sha256').update(data).digest();

/** A prime number of them, so that any even spread of users meets them all. */
const KEYS = Array.from({ length: 1009 }, () => {
  const pair = newKeyPair();
  return { ...pair, cose: Buffer.from(toCoseKey(pair.publicKey)) };
});

/** The passkey of user `n`. */
export function passkeyOf(n) {
  const id = sha256(`credential ${n}`).toString('base64url');
  return { n, id, userHandle: id, counter: 0, ...KEYS[n % KEYS.length] };
}

/** An ES256 assertion, with a counter that rises. */
export function assertionOf(passkey, challenge) {
  const data = Buffer.concat([sha256(RP_ID), Buffer.of(0x05, 0, 0, 0, 0)]);
  data.writeUInt32BE(++passkey.counter, 33);
  const clientData = Buffer.from(
    JSON.stringify({ type: 'webauthn.get', challenge, origin: ORIGIN, crossOrigin: false }),
  );
  return {
    id: passkey.id,
    rawId: passkey.id,
    type: 'public-key',
    clientExtensionResults: {},
    response: {
      clientDataJSON: clientData.toString('base64url'),
      authenticatorData: data.toString('base64url'),
      signature: sign(
        'sha256',
        Buffer.concat([data, sha256(clientData)]),
        passkey.privateKey,
      ).toString('base64url'),
      userHandle: passkey.userHandle,
    },
  };
}
