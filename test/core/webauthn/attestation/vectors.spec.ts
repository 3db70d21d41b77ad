import { X509Certificate } from 'node:crypto';
import { WebAuthnService } from 'nestjs-passkey';
import { attestationCertificates } from 'nestjs-passkey/app-attest';
import { forbidRequests } from '../../../support/attested.js';
import { setClock } from '../../../support/clock.js';
import { HAS_ML_DSA } from '../../../support/ml-dsa.js';
import { describeVectors } from '../../../support/needs.js';

const TYPES = {
  none: 'none',
  packed: 'uncertain',
  'fido-u2f': 'uncertain',
  tpm: 'attca',
  apple: 'anonca',
  'android-key': 'basic',
};
const REFUSED = HAS_ML_DSA ? {} : { 'none-ml-dsa-44': 'unsupported_algorithm' };

const typeOf = (name, format) => (name.includes('-self-') ? 'self' : TYPES[format]);
const judge = async (credential, expected, policy?) => {
  const attestation = { conveyance: 'direct', ...policy };
  return (await new WebAuthnService().verifyRegistration(credential, { ...expected, attestation }))
    .attestation;
};

forbidRequests();

describeVectors('w3c-level3.json', ({ rpId, origin, cases, attestationRootCertificate }) => {
  const trustAnchors = [
    new X509Certificate(Buffer.from(attestationRootCertificate, 'base64url')).toString(),
  ];

  it.each(cases)(
    '$name, with attestation checked',
    async ({ name, fmt, registration: { credential, challenge } }) => {
      const expected = { challenge, rpId, origins: [origin], topOrigins: ['https://example.com'] };
      const result = judge(credential, expected, { trustAnchors });
      const type = typeOf(name, fmt);
      expect(await result).toMatchObject({
        format: fmt,
        type,
        trusted: !['none', 'self'].includes(type) && fmt !== 'android-key',
      });
      expect((await judge(credential, expected)).trusted).toBe(false);
    },
  );
});

describeVectors('real-devices.json', ({ cases }) => {
  it.each(cases.filter(({ kind }) => kind === 'registration'))(
    '$name, with attestation checked',
    async ({ name, credential, challenge, rpId, origin, validAt, expect: { ok, fmt } }) => {
      if (validAt) setClock(validAt);
      const expected = { challenge, rpId, origins: [origin] };
      const result = judge(credential, expected);
      if (REFUSED[name] || !ok)
        return expect(result).rejects.toMatchObject({
          code: REFUSED[name] ?? 'malformed_credential',
        });

      const trustPath = attestationCertificates(
        Buffer.from(credential.response.attestationObject, 'base64'),
      );
      const hasVendorRoot = ['apple', 'android-key'].includes(fmt);
      expect(await result).toEqual({
        format: fmt,
        type: typeOf(name, fmt),
        trustPath,
        trusted: hasVendorRoot,
        untrustedReason: hasVendorRoot || trustPath.length === 0 ? undefined : expect.any(String),
      });
      if (trustPath.length === 0) return;

      const pinned = { trustAnchors: trustPath.slice(-1), requireTrusted: true };
      expect((await judge(credential, expected, pinned)).trusted).toBe(true);
      setClock(
        Math.min(...trustPath.map((pem) => Date.parse(new X509Certificate(pem).validTo))) + 1000,
      );
      await expect(judge(credential, expected, pinned)).rejects.toMatchObject({
        code: 'attestation_rejected',
      });
      expect(await judge(credential, expected, { ...pinned, requireTrusted: false })).toMatchObject(
        {
          trusted: false,
          untrustedReason: expect.stringMatching(/has expired|no trust anchor that is in date/),
        },
      );
    },
  );
});

describeVectors('android-key-own-root.json', ({ credential, challenge }) => {
  it('registers as untrusted, and causes no request', async () => {
    const expected = { challenge, rpId: 'example.org', origins: ['https://example.org'] };
    expect(await judge(credential, expected)).toMatchObject({
      format: 'android-key',
      trusted: false,
    });
    await expect(judge(credential, expected, { requireTrusted: true })).rejects.toMatchObject({
      code: 'attestation_rejected',
    });
  });
});
