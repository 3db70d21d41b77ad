import { readJwt } from '../../../src/webauthn/attestation/jwt.js';
import { newKeyPair } from '../../../src/webauthn/key-pair.js';
import { certify, signJwt } from '../../support/certificates.js';

const root = await certify(undefined, { ca: true });

it('takes a JWT as signed by no key that cannot verify it', () =>
  expect(readJwt(signJwt(root, {})).isSignedBy(newKeyPair('EdDSA'))).toBe(false));
