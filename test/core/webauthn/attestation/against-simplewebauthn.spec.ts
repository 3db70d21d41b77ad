/**
 * These tests change the library's settings.
 *
 * @own-copy-of @simplewebauthn/server
 */
import { SettingsService, verifyRegistrationResponse } from '@simplewebauthn/server';
import { WebAuthnService } from 'nestjs-passkey';
import { attestedCredential, EXPECTED, forbidRequests } from '../../../support/attested.js';
import { CORRECT, FAULTY, root } from '../../../support/statement-cases.js';

// The module verifies attestation statements itself. These tests give the same statements to SimpleWebAuthn.
// The two must agree, except in the cases that are listed here, which are those of SimpleWebAuthn 14.0. A
// later version may correct them, so in those cases only the module's verdict is checked.

/** The standard accepts these statements, and SimpleWebAuthn refuses them. */
const ONLY_THE_MODULE_ACCEPTS = [
  'fido-u2f, with an AAGUID',
  'android-key, without its root',
  'tpm, with a name under SHA-1',
  'tpm, for a key that is tied to one scheme',
  'tpm, with a second key usage first',
  'tpm, from a new manufacturer',
];

/** The standard refuses these statements, and SimpleWebAuthn accepts them. */
const ONLY_THE_LIBRARY_ACCEPTS = [
  'none, with a list that holds something',
  'none, with empty text',
  'packed, with an alg for another kind of key',
  'packed, self-signed under another algorithm',
  'fido-u2f, with a P-384 certificate',
  'fido-u2f, for an Ed25519 passkey',
  'android-key, for an imported key',
  'android-key, for a key that one list calls imported',
  'android-key, for a key that cannot sign',
  'android-safetynet, with no time',
  'tpm, for an unknown curve',
];

const succeeds = (promise) =>
  promise.then(
    ({ verified = true }) => verified,
    () => false,
  );

async function verdictsOn(credential, { challenge, rpId, origins }) {
  const attestation = { conveyance: 'direct' };
  const module = new WebAuthnService().verifyRegistration(credential, {
    challenge,
    rpId,
    origins,
    attestation,
  });
  const library = verifyRegistrationResponse({
    response: credential,
    expectedChallenge: challenge,
    expectedOrigin: origins,
    expectedRPID: rpId,
    requireUserVerification: false,
    supportedAlgorithmIDs: [-7, -8, -35, -36, -257],
  });
  const verdicts = await Promise.all([succeeds(module), succeeds(library)]);
  return { module: verdicts[0], library: verdicts[1] };
}

forbidRequests();

beforeEach(() => {
  for (const identifier of ['android-key', 'android-safetynet', 'apple'])
    SettingsService.setRootCertificates({ identifier, certificates: [root.pem] });
});

describe('the module and SimpleWebAuthn', () => {
  it.each(CORRECT)('on a correct statement: $name', async ({ name, attest, settings }) =>
    expect(await verdictsOn(await attestedCredential(attest, settings), EXPECTED)).toEqual({
      module: true,
      library: ONLY_THE_MODULE_ACCEPTS.includes(name) ? expect.any(Boolean) : true,
    }),
  );

  it.each(FAULTY)('on a faulty statement: $name', async ({ name, attest, settings }) =>
    expect(await verdictsOn(await attestedCredential(attest, settings), EXPECTED)).toEqual({
      module: false,
      library: ONLY_THE_LIBRARY_ACCEPTS.includes(name) ? expect.any(Boolean) : false,
    }),
  );
});
