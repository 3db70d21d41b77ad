import { X509Certificate } from 'node:crypto';
import { VENDOR_ROOTS } from '../../../../src/core/webauthn/attestation/vendor-roots.js';
import { expectRejected, forbidRequests, judge } from '../../../support/attested.js';
import { certify, extension, revocationList, signJwt } from '../../../support/certificates.js';
import { androidKey, packedBy, safetyNet } from '../../../support/statements.js';

const list = [revocationList('http://crl.invalid/list.crl')];
const [root, google] = [
  await certify(undefined, { ca: true, extensions: list }),
  await certify(undefined, { ca: true }),
];
const issuer = await certify(root, { ca: true, extensions: list });

const policy = { trustAnchors: [root.pem] };

forbidRequests();

// Nobody but Google can issue under its roots, so a root of the test's own joins them.
VENDOR_ROOTS.get('android-key').push(google.pem);

describe('android-key', () => {
  it("has Google's root Key Attestation CA1 among its built-in roots", () =>
    expect(
      VENDOR_ROOTS.get('android-key').map((pem) => new X509Certificate(pem).fingerprint256),
    ).toContain(
      '6D:9D:B4:CE:6C:5C:0B:29:31:66:D0:89:86:E0:57:74:A8:77:6C:EB:52:5D:9E:43:29:52:0D:E1:2B:A4:BC:C0',
    ));

  it('is trusted with no request, though its authorities name revocation lists', async () => {
    const attestation = await judge(androidKey(issuer, { root }), policy);
    expect([attestation.type, attestation.trusted, attestation.trustPath.length]).toEqual([
      'basic',
      true,
      3,
    ]);
  });

  it.each([
    ['its leaf names', androidKey(issuer, { leaf: { extensions: list } })],
    ['a self-signed issuer names', androidKey(root, { root })],
  ])('is trusted with no request, though %s a revocation list', async (_, attest) =>
    expect((await judge(attest, policy)).trusted).toBe(true),
  );

  it("is not trusted under the client's own root, or through a key that was merely attested", async () => {
    expect((await judge(androidKey(issuer, { root }), {})).trusted).toBe(false);
    expect(
      (await judge(androidKey(await certify(issuer, { name: 'CN=App key' })), policy)).trusted,
    ).toBe(false);
  });

  it.each([
    ['its leaf', (appKey) => androidKey(appKey)],
    ['a further issuer', async (appKey) => androidKey(await certify(appKey, { ca: true }))],
    ['a leaf for another format', (appKey) => packedBy(appKey)],
  ])("is not trusted if an app's key, though an authority, issued %s", async (_, attestUnder) => {
    const description = extension('1.3.6.1.4.1.11129.2.1.17', [0x30, 0]);
    const appKey = await certify(issuer, { ca: true, extensions: [description] });
    const attest = await attestUnder(appKey);
    expect(await judge(attest, policy)).toMatchObject({
      trusted: false,
      untrustedReason: expect.stringContaining('may not issue'),
    });
    await expectRejected(judge(attest, { ...policy, requireTrusted: true }), 'may not issue');
  });

  it.each([
    ['its origin', { purpose: [2] }],
    ['its purpose', { origin: 0 }],
    ['both its origin and its purpose', {}],
  ])('records a key as untrusted if it lacks %s', async (_, hardware) => {
    const attest = androidKey(issuer, { hardware });
    const reason = 'does not say that the key was generated on the device';
    expect(await judge(attest, policy)).toMatchObject({
      trusted: false,
      untrustedReason: expect.stringContaining(reason),
    });
    await expectRejected(judge(attest, { ...policy, requireTrusted: true }), reason);
  });

  it('skips a property that a newer version of Android has added', async () => {
    // The tag of `osVersion`, 705, becomes 767, which Android has not defined.
    const rewrite = (der) => Buffer.from(der.toString('hex').replace('bf8541', 'bf857f'), 'hex');
    const hardware = { origin: 0, purpose: [2], osVersion: 170000 };
    expect((await judge(androidKey(issuer, { hardware, rewrite }), policy)).trusted).toBe(true);
  });

  it("under the vendor's root passes as Android, and as no security key", async () => {
    const as = (aaguid) =>
      judge(androidKey(google, { root: google }), { allowAaguids: [aaguid] }, { aaguid });
    expect((await as('b93fd961-f2e6-462f-b122-82002247de78')).trusted).toBe(true);
    await expectRejected(as('cb69481e-8ff7-4039-93ec-0a2729a154a8'), 'do not vouch for the model');
  });
});

describe('android-safetynet', () => {
  it('is judged by the chain in its answer', async () => {
    expect(await judge(safetyNet(issuer), policy)).toMatchObject({
      type: 'basic',
      trusted: true,
      trustPath: [expect.any(String), issuer.pem],
    });
    expect((await judge(safetyNet(issuer), {})).trusted).toBe(false);
  });

  it.each([
    ['a header that decoders read differently', (jwt) => jwt.replace('e', '\u0165'), 'x5c must be'],
    ['a fourth part', (jwt) => `${jwt}.AAAA`, 'x5c must be'],
    [
      "another's chain",
      (jwt) => jwt.replace(/^[^.]+/, signJwt(issuer, {}).split('.')[0]),
      'signature is wrong',
    ],
  ])('refuses %s', (_, change, reason) =>
    expectRejected(judge(safetyNet(issuer, { rewrite: change }), policy), reason),
  );
});
