/**
 * These tests change the library's settings.
 *
 * @own-copy-of @simplewebauthn/server
 */
import 'reflect-metadata';
import { KeyUsageFlags, KeyUsagesExtension } from '@peculiar/x509';
import { MetadataService, SettingsService } from '@simplewebauthn/server';
import { PasskeyEvents } from 'nestjs-passkey';
import { NO_AAGUID } from '../../../../src/core/webauthn/aaguid.js';
import { withApp } from '../../../support/app.js';
import {
  attestedCredential,
  expectRejected,
  forbidRequests,
  judge,
} from '../../../support/attested.js';
import { certify, extension, packed, revocationList } from '../../../support/certificates.js';
import {
  aaguidExtension,
  androidKey,
  apple,
  fidoU2f,
  packedBy,
  safetyNet,
  tpm,
} from '../../../support/statements.js';
import { bodyOf } from '../../../support/client.js';
import { describeOnEachDatabase, SQLITE } from '../../../support/databases.js';
import { User } from '../../../support/user.entity.js';

const MODEL = 'cb69481e-8ff7-4039-93ec-0a2729a154a8';
const extensions = [revocationList('http://crl.invalid/list.crl')];
const root = await certify(undefined, { ca: true, extensions });
const issuer = await certify(root, { ca: true, extensions });
const leaf = await certify(issuer, { extensions });
const trustAnchors = [root.pem];

forbidRequests();

describe('an attestation policy', () => {
  it('gives the type and path of none, self and full attestation', async () => {
    const untrusted = { trustPath: [], trusted: false };
    expect(await judge(undefined, { trustAnchors })).toEqual({
      format: 'none',
      type: 'none',
      ...untrusted,
    });
    expect(await judge(packed(), { trustAnchors })).toEqual({
      format: 'packed',
      type: 'self',
      ...untrusted,
    });
    expect(await judge(packed(leaf), { trustAnchors })).toEqual({
      format: 'packed',
      type: 'uncertain',
      trustPath: [leaf.pem, issuer.pem],
      trusted: true,
    });
  });

  it.each([
    ['an intermediate', issuer.pem],
    ['the leaf itself', leaf.pem],
    [
      'a bundle as Windows saves it',
      Buffer.from(`\uFEFF# Roots\r\n${(leaf.pem + root.pem).replaceAll('\n', '\r\n')}`),
    ],
    ['a root on one line', root.pem.replaceAll('\n', '\\n')],
  ])('takes %s as an anchor', async (_, anchor) => {
    expect((await judge(packed(leaf), { trustAnchors: [anchor] })).trusted).toBe(true);
  });

  const under = async (options, parent = root) =>
    certify(await certify(parent, { ca: true, ...options }));
  it.each([
    [
      'another root',
      async () => under({}, await certify(undefined, { ca: true })),
      'reaches no trust anchor',
    ],
    [
      "another root with the anchor's name",
      async () => under({}, await certify(undefined, { ca: true, name: root.name })),
      'reaches no trust anchor',
    ],
    ['an issuer that is no authority', () => certify(leaf), 'may not issue'],
    [
      'an issuer without the key usage',
      () => under({ extensions: [new KeyUsagesExtension(KeyUsageFlags.digitalSignature)] }),
      'may not issue',
    ],
    [
      'an issuer with an unknown critical limit',
      () => under({ extensions: [extension('1.2.3.4', [5, 0], true)] }),
      'may not issue',
    ],
    [
      'a path that is too long',
      async () => under({}, await certify(root, { ca: true, pathLength: 0 })),
      'may not issue',
    ],
    ['an expired issuer', () => under({ years: [-2, -1] }), 'has expired'],
    ['an issuer from the future', () => under({ years: [1, 2] }), 'not yet valid'],
    [
      'an issuer that did not sign',
      async () => certify({ ...issuer, privateKey: leaf.privateKey }),
      'not issued by the next',
    ],
    [
      'an issuer of another name',
      async () => certify({ ...issuer, name: 'CN=Other' }),
      'not issued by the next',
    ],
  ])('does not trust a chain through %s', async (_, make, reason) => {
    const attest = packed(await make());
    expect(await judge(attest, { trustAnchors })).toMatchObject({
      trusted: false,
      untrustedReason: expect.stringContaining(reason),
    });
    await expectRejected(judge(attest, { trustAnchors, requireTrusted: true }), reason);
  });

  describe.each(Object.entries({ packedBy, tpm, androidKey, safetyNet, apple, fidoU2f }))(
    '%s',
    (_, format) => {
      it.each([
        ['has expired', [-2, -1]],
        ['is not yet valid', [1, 2]],
      ])('records a leaf that %s as untrusted', async (problem, years) => {
        const attest = format(root, { leaf: { years } });
        expect(await judge(attest, { trustAnchors })).toMatchObject({
          trusted: false,
          untrustedReason: `Certificate 1 of the chain ${problem}.`,
        });
        await expectRejected(judge(attest, { trustAnchors, requireTrusted: true }), problem);
      });
    },
  );

  it.each(Object.entries({ packedBy, tpm, androidKey, safetyNet, apple }))(
    '%s records an expired issuer as untrusted',
    async (_, format) => {
      const expired = await certify(root, { ca: true, years: [-2, -1] });
      expect(await judge(format(expired), { trustAnchors })).toMatchObject({
        trusted: false,
        untrustedReason: 'Certificate 2 of the chain has expired.',
      });
    },
  );

  it('does not trust an expired anchor, or what a pinned leaf issued', async () => {
    const old = await certify(undefined, { ca: true, years: [-2, -1] });
    expect((await judge(packed(await certify(old)), { trustAnchors: [old.pem] })).trusted).toBe(
      false,
    );
    expect((await judge(packed(await certify(leaf)), { trustAnchors: [leaf.pem] })).trusted).toBe(
      false,
    );
  });

  it.each([
    ['bytes that are no certificate', packed(leaf, { x5c: [Uint8Array.of(1)] }), 'x5c must be'],
    [
      'a certificate with bytes after it',
      packed(leaf, { x5c: [Uint8Array.of(...leaf.der, 0)] }),
      'x5c must be',
    ],
    ['too long a chain', packed(leaf, { x5c: Array(11).fill(leaf.der) }), 'x5c must be'],
    ['an unknown format', () => ({ format: '<b>\n' }), '"?b??" is not supported'],
    ['a statement that is no map', () => ({ format: 'packed', statement: 5 }), 'not a map'],
  ])('refuses %s, though trust is not required', (_, attest, reason) =>
    expectRejected(judge(attest, { trustAnchors }), reason),
  );

  it('refuses a chain too large to store', async () => {
    const large = await certify(root, {
      extensions: [extension('1.2.3.4', new Uint8Array(33_000))],
    });
    await expectRejected(judge(packed(large), {}), 'x5c must be');
  });

  it('trusts an issuer without extensions only if it is itself a trust anchor', async () => {
    const bare = await certify(root, { name: 'CN=Bare', isBare: true });
    const leaf = await certify(bare);
    expect((await judge(packed(leaf), { trustAnchors: [bare.pem] })).trusted).toBe(true);
    expect((await judge(packed(leaf), { trustAnchors: [root.pem] })).trusted).toBe(false);
  });

  describe('a root without the CA flag', () => {
    const name = 'CN=Vendor root';
    const { keyCertSign, digitalSignature } = KeyUsageFlags;
    const isTrusted = async (signer, anchor = signer) =>
      (await judge(packed(await certify(signer)), { trustAnchors: [anchor.pem] })).trusted;

    it.each([
      ['no key usage', []],
      ['the key usage of an issuer', [new KeyUsagesExtension(keyCertSign, true)]],
    ])('may issue if it is a self-signed anchor with %s', async (_, extensions) => {
      const anchor = await certify(undefined, { name, extensions });
      expect(await isTrusted(anchor)).toBe(true);
      expect(await isTrusted(await certify(anchor, { ca: true }), anchor)).toBe(true);
    });

    it.each([
      ['only has the name of its issuer', () => certify(root, { name: root.name })],
      [
        'has a key usage that forbids it',
        () => certify(undefined, { name, extensions: [new KeyUsagesExtension(digitalSignature)] }),
      ],
      [
        'is the certificate of one model',
        () => certify(undefined, { name, extensions: [aaguidExtension(MODEL)] }),
      ],
    ])('may not issue if it %s', async (_, make) =>
      expect(await isTrusted(await make())).toBe(false),
    );

    it('may not issue if only the client sent it', async () => {
      const own = await certify(undefined, { name });
      expect(await judge(packedBy({ ...own, chain: [own.der] }), { trustAnchors })).toMatchObject({
        trusted: false,
        untrustedReason: expect.stringContaining('may not issue'),
      });
    });
  });

  it('allows a model only when it is attested, and denies one always', async () => {
    const as = { aaguid: MODEL };
    const policy = {
      trustAnchors,
      requireTrusted: false,
      allowAaguids: [MODEL.toUpperCase().replaceAll('-', '')],
    };
    expect((await judge(packed(leaf), policy, as)).trusted).toBe(true);
    await expectRejected(judge(packed(leaf), policy), 'is not allowed');
    for (const attest of [undefined, packed()])
      await expectRejected(judge(attest, policy, as), 'not trusted');
    await expectRejected(
      judge(packed(leaf), { ...policy, denyAaguids: [MODEL] }, as),
      'is not allowed',
    );
  });

  it('does not believe the AAGUID beside a fido-u2f statement, which no signature covers', async () => {
    const policy = { trustAnchors, allowAaguids: [MODEL, NO_AAGUID] };
    expect((await judge(fidoU2f(root), policy)).trusted).toBe(true);
    await expectRejected(judge(fidoU2f(root), policy, { aaguid: MODEL }), 'cannot prove the model');
    const withoutU2f = { trustAnchors, requireTrusted: true, denyAaguids: [NO_AAGUID] };
    await expectRejected(judge(fidoU2f(root), withoutU2f, { aaguid: MODEL }), 'is not allowed');
  });

  it('denies a U2F key by the model in its certificate, and stores no AAGUID that it claims', async () => {
    const attest = fidoU2f(root, { leaf: { extensions: [aaguidExtension(MODEL)] } });
    await expectRejected(judge(attest, { denyAaguids: [MODEL] }), `${MODEL} is not allowed`);

    const options = { attestation: { conveyance: 'direct', trustAnchors } };
    await withApp({ engine: SQLITE, users: User, options }, async (app) => {
      const person = await app.signUp();
      const as = { token: person.jwt };
      const creation = bodyOf(await app.post('register/options', {}, as));
      const credential = await attestedCredential(attest, { aaguid: MODEL }, creation);
      const { passkey } = bodyOf(await app.post('register', credential, as));
      expect(await app.stored(passkey)).toMatchObject({
        aaguid: NO_AAGUID,
        attestation: { trusted: true },
      });
    });
  });

  it("trusts a TPM's key that may leave the chip, as in the standard's test vector", async () => {
    const attest = tpm(root, { area: { attributes: '00040000' } });
    expect((await judge(attest, { trustAnchors })).trusted).toBe(true);
  });

  it('takes an empty list for an empty statement, and null for no certificates', async () => {
    expect((await judge(() => ({ statement: [] }), {})).type).toBe('none');
    expect((await judge(packed(undefined, { x5c: null }), {})).type).toBe('self');
  });

  it("keeps each policy's anchors to itself, and leaves the library's roots to its other users", async () => {
    const appleRoots = () => SettingsService.getRootCertificates({ identifier: 'apple' });
    SettingsService.setRootCertificates({ identifier: 'packed', certificates: trustAnchors });
    const running = Promise.all(
      [{ trustAnchors }, {}, { trustAnchors }, {}].map((policy) => judge(packed(leaf), policy)),
    );
    for (let turn = 0; turn < 50; turn++)
      expect(await Promise.resolve().then(appleRoots)).toHaveLength(1);
    expect((await running).map(({ trusted }) => trusted)).toEqual([true, false, true, false]);
  });

  it("is not affected by the app's own use of the library's metadata service", async () => {
    await MetadataService.initialize({ mdsServers: [], verificationMode: 'strict' });
    await expect(MetadataService.getStatement(MODEL)).rejects.toThrow();
    expect((await judge(packed(leaf), { trustAnchors }, { aaguid: MODEL })).trusted).toBe(true);
    await withApp({ engine: SQLITE, users: User }, async (app) =>
      expect((await app.enrol({ aaguid: MODEL })).passkey.aaguid).toBe(MODEL),
    );
  });

  it("replaces no method of the library's services", async () => {
    await judge(packed(leaf), { trustAnchors });
    expect(Object.hasOwn(SettingsService, 'getRootCertificates')).toBe(false);
    expect(Object.hasOwn(MetadataService, 'getStatement')).toBe(false);
  });

  it.each([
    [{ conveyance: 'none' }, 'conveyance must be one of'],
    [{ trustAnchors: ['root.pem'] }, 'trustAnchors[0] must be a PEM certificate'],
    [{ allowAaguids: [] }, 'at least one entry'],
    [{ requireTrust: true }, 'is not an option'],
  ])('names the mistake in %j', (policy, message) =>
    expect(judge(undefined, policy)).rejects.toThrow(message),
  );
});

describeOnEachDatabase('attested registration', (engine) => {
  it('stores why an attestation is not trusted, and lets the passkey sign in', () =>
    withApp(
      { engine, users: User, options: { attestation: { conveyance: 'direct', trustAnchors } } },
      async (app) => {
        const person = await app.signUp();
        const expired = await certify(issuer, { years: [-2, -1] });
        const passkey = await app.register(person, { attest: packed(expired) });
        expect((await app.stored(passkey)).attestation).toMatchObject({
          trusted: false,
          untrustedReason: 'Certificate 1 of the chain has expired.',
        });
        await app.login(person);
      },
    ));

  it('asks for attestation, stores it, shows it to policies and events, and refuses the rest', () => {
    const seen = [];
    class Watcher {
      beforeRegistration = ({ passkey }) => void seen.push(passkey.attestation);
    }
    const attestation = { conveyance: 'enterprise', trustAnchors, requireTrusted: true };
    return withApp(
      { engine, users: User, options: { attestation, policies: [Watcher] } },
      async (app) => {
        app.nest
          .get(PasskeyEvents)
          .on('passkey.registered', ({ passkey }) => seen.push(passkey.attestation));
        const person = await app.signUp();
        const as = { token: person.jwt };
        expect(bodyOf(await app.post('register/options', {}, as)).attestation).toBe('enterprise');
        const unattested = await app.create(person);
        await app.refuses(() => app.post('register', unattested, as), 400, 'attestation_rejected');

        const large = await certify(issuer, {
          extensions: [extension('1.2.3.4', new Uint8Array(31_000))],
        });
        const passkey = await app.register(person, { attest: packed(large) });
        const wanted = {
          format: 'packed',
          type: 'uncertain',
          trustPath: [large.pem, issuer.pem],
          trusted: true,
        };
        expect([...seen, (await app.stored(passkey)).attestation]).toEqual([
          wanted,
          wanted,
          wanted,
        ]);
        await app.login(person);
      },
    );
  });
});
