import { randomBytes } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';
import { useApp } from '../../support/app.js';
import { withResponse } from '../../support/client.js';
import { describeOnEachDatabase } from '../../support/databases.js';
import { SHARED_STEPS } from '../../support/refusals.js';
import { User } from '../../support/user.entity.js';

function withAuthData(credential, change) {
  const object = isoCBOR.decodeFirst(
    Buffer.from(credential.response.attestationObject, 'base64url'),
  );
  object.set('authData', new Uint8Array(change(Buffer.from(object.get('authData')))));
  return withResponse(credential, {
    attestationObject: Buffer.from(isoCBOR.encode(object)).toString('base64url'),
  });
}

function withKey(credential, changes) {
  return withAuthData(credential, (data) => {
    const start = 55 + data.readUInt16BE(53);
    const key = new Map([...isoCBOR.decodeFirst(data.subarray(start)), ...changes]);
    return Buffer.concat([data.subarray(0, start), isoCBOR.encode(key)]);
  });
}

const same = (credential) => credential;
const bytes = (length, fill) => new Uint8Array(length).fill(fill);

const STEPS = [
  ...SHARED_STEPS,
  ...[
    [
      'an attestation object that is not CBOR',
      {},
      (c) => withResponse(c, { attestationObject: '____' }),
      'malformed_credential',
    ],
    [
      'an attestation object without authData',
      {},
      (c) => withResponse(c, { attestationObject: 'oA' }),
      'malformed_credential',
    ],
    [
      'deeply nested CBOR',
      {},
      (c) => withResponse(c, { attestationObject: Buffer.alloc(48_000, 0x81).toString('base64') }),
      'malformed_credential',
    ],
    [
      'authenticator data that is cut short',
      {},
      (c) => withAuthData(c, (data) => data.subarray(0, 60)),
      'malformed_credential',
    ],
    [
      'authenticator data with extra bytes',
      {},
      (c) => withAuthData(c, (data) => Buffer.concat([data, bytes(1, 0)])),
      'malformed_credential',
    ],
    [
      'authenticator data without a credential',
      {},
      (c) => withAuthData(c, (data) => data.subarray(0, 37).fill(5, 32, 33)),
      'malformed_credential',
    ],
    [
      "an id that is not the authenticator's",
      {},
      (c) => ({ ...c, id: 'AAAA', rawId: 'AAAA' }),
      'malformed_credential',
    ],
    ['an id of 1,024 bytes', { credentialId: randomBytes(1024) }, same, 'validation_failed'],
    [
      'an algorithm that was not offered',
      {},
      (c) => withKey(c, [[3, -35]]),
      'unsupported_algorithm',
    ],
    ['an unknown algorithm', {}, (c) => withKey(c, [[3, -53]]), 'unsupported_algorithm'],
    [
      'a key of another kind than its algorithm',
      {},
      (c) => withKey(c, [[3, -8]]),
      'malformed_credential',
    ],
    [
      'a key on another curve than its algorithm',
      {},
      (c) => withKey(c, [[-1, 2]]),
      'malformed_credential',
    ],
    [
      'a point that is not on the curve',
      {},
      (c) => withKey(c, [[-2, bytes(32, 1)]]),
      'malformed_credential',
    ],
    [
      'a short Ed25519 key',
      { algorithm: 'EdDSA' },
      (c) => withKey(c, [[-2, bytes(31, 1)]]),
      'malformed_credential',
    ],
    [
      'a 1,024-bit RSA key',
      { algorithm: 'RS256' },
      (c) => withKey(c, [[-1, bytes(128, 255)]]),
      'malformed_credential',
    ],
    [
      'an RSA exponent of 1',
      { algorithm: 'RS256' },
      (c) => withKey(c, [[-2, bytes(1, 1)]]),
      'malformed_credential',
    ],
  ].map(([name, settings, change, code]) => ({ name, settings, change, code })),
];

describeOnEachDatabase('a step of registration', (engine) => {
  const app = useApp({ engine, users: User });
  const post = (person, body) => app.post('register', body, { token: person.jwt });

  it.each(STEPS)('refuses $name with $code', async ({ settings, change, code }) => {
    const person = await app.signUp();
    const credential = change(await app.create(person, settings));
    await app.refuses(() => post(person, credential), 400, code);
  });
});
