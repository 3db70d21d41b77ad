import { readJwt } from '../../../../src/core/webauthn/attestation/jwt.js';
import { newKeyPair } from '../../../../src/core/webauthn/key-pair.js';
import { certify, signJwt } from '../../../support/certificates.js';

const root = await certify(undefined, { ca: true });

it('reports a JWT as not signed, and does not throw, when the key is of another type', () =>
  expect(readJwt(signJwt(root, {})).isSignedBy(newKeyPair('EdDSA'))).toBe(false));
