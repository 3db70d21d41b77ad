import { AttestationMetadataService, getRealmToken } from 'nestjs-passkey';
import { NO_AAGUID } from '../../../../src/core/webauthn/aaguid.js';
import { withRealmApp } from '../../realms/realm-app.js';
import { withApp } from '../../../support/app.js';
import { expectRejected, forbidRequests, judge } from '../../../support/attested.js';
import { certify, packed, revocationList, signJwt } from '../../../support/certificates.js';
import { advanceClock } from '../../../support/clock.js';
import { SQLITE } from '../../../support/databases.js';
import { aaguidExtension, fidoU2f, packedBy } from '../../../support/statements.js';
import { User } from '../../../support/user.entity.js';

const [MODEL, OTHER] = [
  'cb69481e-8ff7-4039-93ec-0a2729a154a8',
  '11111111-2222-3333-4444-555555555555',
];
const service = await certify(undefined, { ca: true });
const signer = await certify(service, {
  extensions: [revocationList('http://crl.invalid/mds.crl')],
});
const vendor = await certify(undefined, { ca: true });
const leaf = await certify(vendor);
const keyId = Buffer.from(await leaf.certificate.publicKey.getKeyIdentifier()).toString('hex');

function entry({ status = 'FIDO_CERTIFIED', attestationTypes = ['basic_full'], ...names } = {}) {
  return {
    aaguid: MODEL.toUpperCase(),
    statusReports: [{ status: 'FIDO_CERTIFIED' }, { status }],
    metadataStatement: {
      attestationTypes,
      attestationRootCertificates: ['AAAA', Buffer.from(vendor.der).toString('base64')],
    },
    ...names,
  };
}

const blobOf = (entries, by = signer, fields = {}) =>
  signJwt(by, { no: 1, nextUpdate: '2999-01-01', entries, ...fields });
const policyOf = (blob) => ({ metadata: { blob, trustAnchors: [service.pem] } });
const judgeWith = (fields, aaguid = MODEL, attest = packed(leaf)) =>
  judge(attest, policyOf(`${blobOf([entry(fields)])}\r\n`), { aaguid });

const start = (policy, work = () => undefined) =>
  withApp(
    {
      engine: SQLITE,
      users: User,
      options: { attestation: { conveyance: 'direct', ...policy } },
    },
    work,
  );

forbidRequests();

describe('a metadata blob', () => {
  it.each([
    [['basic_full'], 'basic'],
    [['attca'], 'attca'],
    [['basic_full', 'attca'], 'uncertain'],
  ])("gives a model's roots, and turns %j into %s", async (attestationTypes, type) => {
    expect(await judgeWith({ attestationTypes })).toMatchObject({ type, trusted: true });
  });

  it("does not let one model's roots vouch for another", async () => {
    const fields = { attestationCertificateKeyIdentifiers: [keyId] };
    expect(await judgeWith(fields, OTHER)).toMatchObject({ type: 'uncertain', trusted: false });
  });

  it('knows a key without an AAGUID by its certificate', async () => {
    const fields = { aaguid: undefined, attestationCertificateKeyIdentifiers: [keyId] };
    expect(await judgeWith(fields, '')).toMatchObject({ type: 'basic', trusted: true });
    await expectRejected(judgeWith({ ...fields, status: 'REVOKED' }, OTHER), 'REVOKED');
  });

  it('does not choose the roots by the AAGUID beside a fido-u2f statement', async () => {
    expect((await judgeWith({}, MODEL, fidoU2f(vendor))).trusted).toBe(false);
  });

  it('may list a self-signed root that lacks the CA flag', async () => {
    const root = await certify(undefined, { name: 'CN=Vendor root' });
    const attestationRootCertificates = [Buffer.from(root.der).toString('base64')];
    const fields = { metadataStatement: { attestationRootCertificates } };
    expect((await judgeWith(fields, MODEL, packedBy(root))).trusted).toBe(true);
  });

  it('may have a byte-order mark and line breaks, or be bytes', async () => {
    const text = `\ufeff${blobOf([entry()]).replace(/.{64}/g, '$&\r\n')}`;
    for (const blob of [text, Buffer.from(text)])
      expect((await judge(packed(leaf), policyOf(blob), { aaguid: MODEL })).trusted).toBe(true);
  });

  it('is checked again when it comes with other anchors', async () => {
    const blob = blobOf([entry()]);
    await judge(packed(leaf), policyOf(blob));
    await expect(
      judge(packed(leaf), { metadata: { blob, trustAnchors: [vendor.pem] } }),
    ).rejects.toThrow('reaches no trust anchor');
  });

  it.each([
    'REVOKED',
    'USER_VERIFICATION_BYPASS',
    'ATTESTATION_KEY_COMPROMISE',
    'USER_KEY_REMOTE_COMPROMISE',
    'USER_KEY_PHYSICAL_COMPROMISE',
  ])('refuses a model that is %s, attested or not', async (status) => {
    await expectRejected(judgeWith({ status }), status);
    await expectRejected(judgeWith({ status }, MODEL, packed()), status);
  });

  const [good, other] = [blobOf([entry()]), blobOf([])];

  it.each([
    ['was altered', policyOf(other.replace(/[^.]+$/, good.split('.')[2])), 'signature is wrong'],
    ["is under another's root", policyOf(blobOf([], leaf)), 'reaches no trust anchor'],
    [
      "is not FIDO's, with no anchors given",
      { metadata: good },
      'its signer is not mds.fidoalliance.org',
    ],
    [
      'has a character that decoders read differently',
      policyOf(good.replace('e', '\u0165')),
      'not canonical',
    ],
    ['has no entries', policyOf(blobOf(undefined)), 'must have a list of entries'],
    ['has an entry without reports', policyOf(blobOf([{ aaguid: MODEL }])), 'statusReports'],
    ['is a path', { metadata: 'blob.jwt' }, 'must be the content of a metadata blob'],
  ])('stops start-up if it %s', (_, policy, message) =>
    expect(start(policy)).rejects.toThrow(message),
  );

  it("stops start-up if it only bears FIDO's name", async () => {
    const impostor = await certify(service, { name: 'CN=mds.fidoalliance.org' });
    await expect(start({ metadata: blobOf([], impostor) })).rejects.toThrow(
      'reaches no trust anchor',
    );
  });

  it('is used, with a warning, after its next update was due', () =>
    start(policyOf(blobOf([], signer, { nextUpdate: '2020-01-01' })), (app) =>
      expect(app.logs).toEqual([expect.stringContaining('due for an update on 2020-01-01')]),
    ));
});

describe('a compromised model that does not give its AAGUID', () => {
  const status = 'ATTESTATION_KEY_COMPROMISE';
  const [compromised, sound] = [entry({ status }), entry({ aaguid: OTHER })];
  const naming = (aaguid) => ({ leaf: { extensions: [aaguidExtension(aaguid)] } });
  const judgeUnder = (entries, attest, aaguid = NO_AAGUID) =>
    judge(attest, { ...policyOf(blobOf(entries)), trustAnchors: [vendor.pem] }, { aaguid });

  it.each([NO_AAGUID, OTHER])(
    'is refused as fido-u2f with the AAGUID %s, if its certificate names it',
    async (aaguid) => {
      const as = (model) =>
        judgeUnder([compromised, sound], fidoU2f(vendor, naming(model)), aaguid);
      await expectRejected(as(MODEL), status);
      expect((await as(OTHER)).trusted).toBe(true);
    },
  );

  it('is refused by its key, though a sound entry lists that key too', async () => {
    const key = { attestationCertificateKeyIdentifiers: [keyId] };
    const entries = [entry({ ...key, status }), entry({ ...key, aaguid: undefined })];
    const attest = fidoU2f(vendor, { leaf: { privateKey: leaf.privateKey } });
    await expectRejected(judgeUnder(entries, attest), status);
    await expectRejected(judgeUnder(entries.toReversed(), attest), status);
  });

  it.each([
    ['fido-u2f', fidoU2f(vendor), NO_AAGUID],
    ['packed', packedBy(vendor), NO_AAGUID],
    ['packed with another AAGUID', packedBy(vendor), OTHER],
  ])('is not trusted as %s under a root that no sound model has', async (_, attest, aaguid) => {
    expect(await judgeUnder([compromised], attest, aaguid)).toMatchObject({
      trusted: false,
      untrustedReason: expect.stringContaining(status),
    });
    expect((await judgeUnder([compromised, sound], attest, aaguid)).trusted).toBe(true);
  });

  it('leaves a sound model trusted whose own root is below that of the compromised one', async () => {
    const below = await certify(vendor, { ca: true });
    const attestationRootCertificates = [Buffer.from(below.der).toString('base64')];
    const entries = [compromised, { ...sound, metadataStatement: { attestationRootCertificates } }];
    expect((await judgeUnder(entries, packedBy(below), OTHER)).trusted).toBe(true);
  });

  it('leaves a certificate trusted that names another model, or has another root', async () => {
    const named = packedBy(vendor, naming(OTHER));
    expect((await judgeUnder([compromised], named, OTHER)).trusted).toBe(true);
    const policy = { ...policyOf(blobOf([compromised])), trustAnchors: [service.pem] };
    expect((await judge(fidoU2f(service), policy)).trusted).toBe(true);
  });
});

const expiredSigner = await certify(service, { years: [-2, -1] });
const attested = { attest: packed(leaf), aaguid: MODEL };
const register = async (app) => app.register(await app.signUp(), attested);

async function expectRefusal(app, reason) {
  const person = await app.signUp();
  const body = await app.create(person, attested);
  const post = () => app.post('register', body, { token: person.jwt });
  const response = await app.refuses(post, 400, 'attestation_rejected');
  expect(response.body.message).toContain(reason);
}

describe('a metadata blob whose signer has expired', () => {
  const expired = policyOf(blobOf([entry()], expiredSigner));

  it('lets the app start with a warning, and people register as untrusted and sign in', () =>
    start(expired, async (app) => {
      const person = await app.signUp();
      const passkey = await app.register(person, attested);
      await app.login(person);
      expect((await app.stored(passkey)).attestation).toMatchObject({
        trusted: false,
        untrustedReason: expect.stringContaining("the metadata's signer is out of date"),
      });
      expect(app.logs).toEqual([expect.stringContaining('REPLACE attestation.metadata')]);
    }));

  it.each([{ requireTrusted: true }, { allowAaguids: [MODEL] }])('fails closed with %j', (policy) =>
    start({ ...expired, ...policy }, (app) => expectRefusal(app, 'signer is out of date')),
  );

  it("still refuses a revoked model, and leaves the app's own anchors in force", async () => {
    const own = { trustAnchors: [vendor.pem], requireTrusted: true };
    const revoked = policyOf(blobOf([entry({ status: 'REVOKED' })], expiredSigner));
    const as = (policy) => judge(packed(leaf), { ...own, ...policy }, { aaguid: MODEL });
    expect(await as(expired)).toMatchObject({ type: 'uncertain', trusted: true });
    await expectRejected(as(revoked), 'REVOKED');
  });

  it("is treated alike if it is the signer's root that has expired", async () => {
    const oldRoot = await certify(undefined, { ca: true, years: [-2, -1] });
    const metadata = {
      blob: blobOf([entry()], await certify(oldRoot)),
      trustAnchors: [oldRoot.pem],
    };
    expect((await judge(packed(leaf), { metadata }, { aaguid: MODEL })).trusted).toBe(false);
  });

  it('still stops start-up if it was altered, or is under another root', async () => {
    const altered = blobOf([], expiredSigner).replace(
      /[^.]+$/,
      expired.metadata.blob.split('.')[2],
    );
    await expect(start(policyOf(altered))).rejects.toThrow('signature is wrong');
    const foreign = blobOf([], await certify(vendor, { years: [-2, -1] }));
    await expect(start(policyOf(foreign))).rejects.toThrow('reaches no trust anchor');
  });

  it('stops vouching when it expires in a running app, and warns once an hour', async () => {
    const [hour, day] = [3_600_000, 86_400_000];
    const blob = blobOf([entry()], await certify(service, { years: [-1, 1 / 365] }));
    await start({ ...policyOf(blob), requireTrusted: true }, async (app) => {
      await register(app);
      expect(app.logs).toEqual([]);
      for (const [wait, warnings] of [
        [2 * day, 1],
        [hour - 1, 1],
        [1, 2],
      ]) {
        advanceClock(wait);
        await expectRefusal(app, 'signer is out of date');
        expect(app.logs.filter((line) => line.includes('REPLACE'))).toHaveLength(warnings);
      }
    });
  });
});

describe('AttestationMetadataService.replace', () => {
  const replace = (app, blob) => app.nest.get(AttestationMetadataService).replace(blob);
  const startWith = (blob, work) => start({ ...policyOf(blob), requireTrusted: true }, work);

  it('ends the refusals of an expired blob, and applies a later revocation', () =>
    startWith(blobOf([entry()], expiredSigner), async (app) => {
      await expectRefusal(app, 'signer is out of date');
      replace(app, Buffer.from(`${blobOf([entry()], signer, { no: 2 })}\n`));
      expect((await app.stored(await register(app))).attestation.trusted).toBe(true);
      replace(app, blobOf([entry({ status: 'REVOKED' })], signer, { no: 3 }));
      await expectRefusal(app, 'REVOKED');
    }));

  it('keeps the blob in use when it refuses another', () =>
    startWith(blobOf([entry()], signer, { no: 5 }), async (app) => {
      for (const [blob, message] of [
        [blobOf([], signer, { no: 4 }), 'is number 4, older than number 5 in use'],
        [blobOf([], expiredSigner, { no: 6 }), 'signer is out of date'],
        [blobOf([], leaf, { no: 6 }), 'reaches no trust anchor'],
        [blobOf([], signer, { no: 6 }).slice(0, -8), 'the new metadata cannot be used'],
        ['<html>Too many requests</html>', 'must be the content of a metadata blob'],
        [undefined, 'must be non-empty text'],
      ])
        expect(() => replace(app, blob)).toThrow(message);
      expect((await app.stored(await register(app))).attestation.trusted).toBe(true);
    }));

  it('takes the same blob again, and warns of one that is overdue', () => {
    const blob = blobOf([]);
    return startWith(blob, (app) => {
      replace(app, blob);
      replace(app, blobOf([], signer, { no: 2, nextUpdate: '2020-01-01' }));
      expect(app.logs).toEqual([expect.stringContaining('due for an update on 2020-01-01')]);
    });
  });

  it("takes only FIDO's blobs if the option names no other signer", () =>
    start({}, (app) =>
      expect(() => replace(app, blobOf([]))).toThrow('its signer is not mds.fidoalliance.org'),
    ));

  it('changes only its own realm', () => {
    const attestation = { conveyance: 'direct', ...policyOf(blobOf([entry()])) };
    return withRealmApp({ engine: SQLITE, options: { attestation } }, (app) => {
      const admins = app.nest.get(getRealmToken(AttestationMetadataService, 'admins'));
      admins.replace(blobOf([], signer, { no: 3 }));
      const older = blobOf([], signer, { no: 2 });
      expect(() => admins.replace(older)).toThrow('older than number 3');
      expect(() => replace(app, older)).not.toThrow();
    });
  });

  it('needs an attestation policy', () =>
    withApp({ engine: SQLITE, users: User }, (app) =>
      expect(() => replace(app, blobOf([]))).toThrow('unless the option attestation is set'),
    ));
});
