import { withApp } from '../../support/app.js';
import { expectRejected, forbidRequests, judge } from '../../support/attested.js';
import { certify, packed, revocationList, signJwt } from '../../support/certificates.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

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

const blobOf = (entries, by = signer, nextUpdate = '2999-01-01') =>
  signJwt(by, { no: 1, nextUpdate, entries });
const policyOf = (blob) => ({ metadata: { blob, trustAnchors: [service.pem] } });
const judgeWith = (fields, aaguid = MODEL, attest = packed(leaf)) =>
  judge(attest, policyOf(`${blobOf([entry(fields)])}\r\n`), { aaguid });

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

  const start = (policy, work = () => undefined) =>
    withApp(
      {
        engine: SQLITE,
        users: User,
        options: { attestation: { conveyance: 'direct', ...policy } },
      },
      work,
    );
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
    start(policyOf(blobOf([], signer, '2020-01-01')), (app) =>
      expect(app.logs).toEqual([expect.stringContaining('due for an update on 2020-01-01')]),
    ));
});
