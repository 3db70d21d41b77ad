import { PasskeyError, WebAuthnService } from 'nestjs-passkey';
import { forbidRequests } from '../../support/attested.js';
import { HAS_ML_DSA } from '../../support/ml-dsa.js';
import { describeVectors } from '../../support/needs.js';

const webauthn = new WebAuthnService();
const bytes = (value) => new Uint8Array(Buffer.from(value, 'base64url'));

const FAULTY = {
  'faulty-firefox98-hello-truncated-aaguid': 'malformed_credential',
  'faulty-solokey2-attestation-signature': 'malformed_credential',
  'faulty-solokey2-cose-key': 'malformed_credential',
};

function flagsOf({ UP, UV, BE, BS }) {
  return { userPresent: UP, userVerified: UV, backupEligible: BE, backedUp: BS };
}

async function expectCode(promise, code) {
  await expect(promise).rejects.toBeInstanceOf(PasskeyError);
  await expect(promise).rejects.toMatchObject({ code });
}

forbidRequests();

describeVectors('w3c-level3.json', ({ rpId, origin, cases }) => {
  const expected = ({ challenge }, topOrigins?) => ({
    challenge,
    rpId,
    origins: [origin],
    topOrigins,
  });

  it.each(cases)(
    '$name',
    async ({ registration, authentication, crossOrigin, alg, aaguid, publicKey }) => {
      const register = (topOrigins?) =>
        webauthn.verifyRegistration(registration.credential, expected(registration, topOrigins));
      const assert = (topOrigins?) =>
        webauthn.verifyAssertion(authentication.credential, expected(authentication, topOrigins), {
          publicKey: bytes(publicKey),
        });
      if (crossOrigin) {
        await expectCode(register(), 'origin_mismatch');
        await expectCode(assert(), 'origin_mismatch');
      }
      const topOrigins = crossOrigin ? ['https://example.com'] : undefined;
      expect(await register(topOrigins)).toMatchObject({
        credentialId: bytes(registration.credential.id),
        publicKey: bytes(publicKey),
        algorithm: alg,
        aaguid,
        counter: 0,
        ...flagsOf(registration.flags),
      });
      expect(await assert(topOrigins)).toMatchObject({
        counter: 0,
        ...flagsOf(authentication.flags),
      });
    },
  );
});

describeVectors('real-devices.json', ({ cases }) => {
  it.each(cases)(
    '$name',
    async ({ name, kind, credential, challenge, rpId, appId, origin, publicKey, expect: want }) => {
      const site = { challenge, rpId, origins: [origin] };
      const verify = (expected) =>
        kind === 'registration'
          ? webauthn.verifyRegistration(credential, expected)
          : webauthn.verifyAssertion(credential, expected, { publicKey: bytes(publicKey) });
      if (appId) await expectCode(verify(site), 'rp_id_mismatch');
      const result = verify({ ...site, appId });
      if (['none-ml-dsa-44', 'assert-ml-dsa-44'].includes(name) && !HAS_ML_DSA)
        return expectCode(result, 'unsupported_algorithm');
      if (!want.ok) return expectCode(result, FAULTY[name]);
      expect(await result).toMatchObject({
        counter: want.counter,
        ...flagsOf(want.flags),
        extensions: want.authenticatorExtensions ?? {},
        ...(kind === 'registration' && {
          algorithm: want.alg,
          aaguid: want.aaguid,
          publicKey: bytes(want.publicKey),
        }),
      });
    },
  );
});

describeVectors('android-key-own-root.json', ({ credential, challenge }) => {
  it('is not trusted, and causes no request', async () => {
    const { attestation } = await webauthn.verifyRegistration(credential, {
      challenge,
      rpId: 'example.org',
      origins: ['https://example.org'],
    });
    expect(attestation.trusted).toBe(false);
  });
});
