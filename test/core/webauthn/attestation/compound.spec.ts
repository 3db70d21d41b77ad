import { attestationCertificates } from 'nestjs-passkey/app-attest';
import { withApp } from '../../../support/app.js';
import {
  attestedCredential,
  expectRejected,
  forbidRequests,
  judge,
} from '../../../support/attested.js';
import { certify, packed, signJwt } from '../../../support/certificates.js';
import { SQLITE } from '../../../support/databases.js';
import { apple, fidoU2f, packedBy, tpm } from '../../../support/statements.js';
import { User } from '../../../support/user.entity.js';

const MODEL = 'cb69481e-8ff7-4039-93ec-0a2729a154a8';
const [root, stranger] = [
  await certify(undefined, { ca: true }),
  await certify(undefined, { ca: true }),
];
const trustAnchors = [root.pem];

const withStatement = (format, statement) => () => ({ format, statement });
const none = withStatement('none', new Map());
const unknown = withStatement('future', new Map([['proof', 1]]));
const entryOf = ({ format, statement }) =>
  new Map([
    ['fmt', format],
    ['attStmt', statement],
  ]);
const compound =
  (...attests) =>
  async (signed) => ({
    format: 'compound',
    statement: (await Promise.all(attests.map((attest) => attest(signed)))).map(entryOf),
  });

forbidRequests();

describe('the format compound', () => {
  it('gives the result of its trusted statement, wherever that stands', async () => {
    const [trusted, others] = [tpm(root), [none, packed(), packedBy(stranger), unknown]];
    for (const attest of [compound(trusted, ...others), compound(...others, trusted)])
      expect(await judge(attest, { trustAnchors, requireTrusted: true })).toEqual({
        format: 'compound',
        innerFormat: 'tpm',
        type: 'attca',
        trustPath: [expect.stringContaining('BEGIN CERTIFICATE')],
        trusted: true,
      });
  });

  it('takes the first of two trusted statements', async () => {
    const attest = compound(apple(root), tpm(root));
    expect((await judge(attest, { trustAnchors })).innerFormat).toBe('apple');
  });

  it('registers as untrusted, with the reason, if no statement is trusted', async () => {
    const attest = compound(packed(), packedBy(root, { leaf: { years: [-2, -1] } }));
    expect(await judge(attest, { trustAnchors })).toMatchObject({
      innerFormat: 'packed',
      type: 'uncertain',
      trusted: false,
      untrustedReason: 'Certificate 1 of the chain has expired.',
    });
    await expectRejected(judge(attest, { trustAnchors, requireTrusted: true }), 'has expired');
    expect((await judge(compound(none, packed()), {})).type).toBe('self');
  });

  it('refuses a wrong statement, also beside a trusted one', () => {
    const wrong = packedBy(root, { fields: { sig: new Uint8Array(70) } });
    return expectRejected(judge(compound(tpm(root), wrong), { trustAnchors }), 'signature');
  });

  it('needs one statement that is both trusted and proof of an allowed model', async () => {
    const as = (...attests) =>
      judge(compound(...attests), { trustAnchors, allowAaguids: [MODEL] }, { aaguid: MODEL });
    expect((await as(fidoU2f(root), packedBy(root))).innerFormat).toBe('packed');
    await expectRejected(as(fidoU2f(root), packedBy(stranger)), 'cannot prove the model');
    await expectRejected(as(packedBy(stranger), fidoU2f(root)), 'is not trusted');
  });

  it('is not trusted for a statement that does not prove the AAGUID', async () => {
    const attest = compound(fidoU2f(root), none);
    expect((await judge(attest, { trustAnchors })).trusted).toBe(true);
    expect(await judge(attest, { trustAnchors }, { aaguid: MODEL })).toMatchObject({
      trusted: false,
      untrustedReason: expect.stringContaining('cannot prove the model'),
    });
  });

  it('refuses a key that the metadata has revoked, also beside a trusted statement', async () => {
    const leaf = await certify(stranger);
    const keyId = Buffer.from(await leaf.certificate.publicKey.getKeyIdentifier()).toString('hex');
    const entries = [
      { attestationCertificateKeyIdentifiers: [keyId], statusReports: [{ status: 'REVOKED' }] },
    ];
    const metadata = { blob: signJwt(await certify(root), { entries }), trustAnchors };
    const attest = compound(tpm(root), packed(leaf));
    await expectRejected(judge(attest, { trustAnchors, metadata }), 'REVOKED');
  });

  it('gives attestationCertificates the first chain that it holds', async () => {
    const leaf = await certify(root);
    const { response } = await attestedCredential(compound(unknown, none, packed(leaf), tpm(root)));
    expect(attestationCertificates(Buffer.from(response.attestationObject, 'base64'))).toEqual([
      leaf.pem,
    ]);
  });

  const listOf = (...entries) => withStatement('compound', entries);
  it.each([
    ['a map', withStatement('compound', new Map()), 'a list of 2 to 5'],
    ['one statement', compound(none), 'a list of 2 to 5'],
    ['six statements', compound(...Array(6).fill(none)), 'a list of 2 to 5'],
    ['entries that are not maps', listOf(1, 2), 'must hold fmt and attStmt'],
    ['an entry without attStmt', listOf(entryOf(none()), new Map([['fmt', 'none']])), 'must hold'],
    ['an entry whose fmt is a number', compound(none, withStatement(1, new Map())), 'must hold'],
    ['another compound', compound(none, compound(none, none)), 'another compound'],
    ['only unknown formats', compound(unknown, unknown), '"future" is not supported'],
  ])('refuses %s', (_, attest, reason) => expectRejected(judge(attest, {}), reason));

  it('is stored with its inner format', async () => {
    const leaf = await certify(root);
    const options = { attestation: { conveyance: 'direct', trustAnchors } };
    const attest = (signed) => ({
      format: 'compound',
      statement: [packed()(signed), packed(leaf)(signed)].map(entryOf),
    });
    await withApp({ engine: SQLITE, users: User, options }, async (app) => {
      const passkey = await app.register(await app.signUp(), { attest });
      expect((await app.stored(passkey)).attestation).toEqual({
        format: 'compound',
        innerFormat: 'packed',
        type: 'uncertain',
        trustPath: [leaf.pem],
        trusted: true,
      });
    });
  });
});
