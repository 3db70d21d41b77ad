import { isoCBOR } from '@simplewebauthn/server/helpers';
import {
  readAttestationObject,
  readCborMap,
} from '../../../src/core/webauthn/authenticator-data.js';

const malformed = expect.objectContaining({ code: 'malformed_credential' });
const cbor = (entries) => isoCBOR.encode(new Map(entries));

it('refuses CBOR that is not a map, and an attestation object that lacks a field', () => {
  expect(() => readCborMap(Uint8Array.of(1), 'It')).toThrow(malformed);
  const whole = { fmt: 'none', attStmt: new Map(), authData: Uint8Array.of(1) };
  for (const missing of Object.keys(whole))
    expect(() =>
      readAttestationObject(cbor(Object.entries(whole).filter(([name]) => name !== missing))),
    ).toThrow(malformed);
});
