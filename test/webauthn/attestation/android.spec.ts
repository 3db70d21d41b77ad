import { createHash, sign } from 'node:crypto';
import {
  AuthorizationList,
  id_ce_keyDescription,
  IntegerSet,
  KeyDescription,
} from '@peculiar/asn1-android';
import { AsnConvert, OctetString } from '@peculiar/asn1-schema';
import { VENDOR_ROOTS } from '../../../src/webauthn/attestation/simplewebauthn-roots.js';
import { expectRejected, forbidRequests, judge } from '../../support/attested.js';
import { certify, extension, revocationList, signJwt } from '../../support/certificates.js';

const list = [revocationList('http://crl.invalid/list.crl')];
const [root, google] = [
  await certify(undefined, { ca: true, extensions: list }),
  await certify(undefined, { ca: true }),
];
const issuer = await certify(root, { ca: true, extensions: list });

const policy = { trustAnchors: [root.pem] };

function androidKey(by = issuer, { extensions = [], origin = 0, purpose = [2], last = root } = {}) {
  return async ({ authData, clientDataHash, privateKey }) => {
    const description = new KeyDescription({
      attestationChallenge: new OctetString(new Uint8Array(clientDataHash)),
      teeEnforced: new AuthorizationList({ origin, purpose: new IntegerSet(purpose) }),
    });
    const described = extension(id_ce_keyDescription, AsnConvert.serialize(description));
    const leaf = await certify(by, { privateKey, extensions: [described, ...extensions] });
    const sig = sign('sha256', Buffer.concat([authData, clientDataHash]), privateKey);
    return {
      format: 'android-key',
      statement: new Map(Object.entries({ alg: -7, sig, x5c: [...leaf.chain, last.der] })),
    };
  };
}

forbidRequests();

// Nobody but Google can issue under its roots, so a root of the test's own joins them.
VENDOR_ROOTS.get('android-key').push(google.pem);

describe('android-key', () => {
  it('is trusted with no request, though its authorities name revocation lists', async () => {
    const attestation = await judge(androidKey(), policy);
    expect([attestation.type, attestation.trusted, attestation.trustPath.length]).toEqual([
      'basic',
      true,
      3,
    ]);
  });

  it("is not trusted under the client's own root, or through a key that was merely attested", async () => {
    expect((await judge(androidKey(), {})).trusted).toBe(false);
    expect(
      (await judge(androidKey(await certify(issuer, { name: 'CN=App key' })), policy)).trusted,
    ).toBe(false);
  });

  it.each([
    [
      'a leaf that names a revocation list',
      androidKey(issuer, { extensions: list }),
      'revocation list',
    ],
    ['a self-signed issuer that names one', androidKey(root), 'revocation list'],
    ['an imported key', androidKey(issuer, { origin: 2 }), 'not generated on the device'],
    [
      'a key that is not for signing',
      androidKey(issuer, { purpose: [1] }),
      'not generated on the device',
    ],
  ])('refuses %s', (_, attest, reason) => expectRejected(judge(attest, policy), reason));

  it("under the vendor's root passes as Android, and as no security key", async () => {
    const as = (aaguid) =>
      judge(androidKey(google, { last: google }), { allowAaguids: [aaguid] }, { aaguid });
    expect((await as('b93fd961-f2e6-462f-b122-82002247de78')).trusted).toBe(true);
    await expectRejected(as('cb69481e-8ff7-4039-93ec-0a2729a154a8'), 'do not vouch for the model');
  });
});

describe('android-safetynet', () => {
  const safetyNet =
    (claims?, change = (jwt) => jwt) =>
    async ({ authData, clientDataHash }) => {
      const nonce = createHash('sha256').update(authData).update(clientDataHash).digest('base64');
      const signer = await certify(issuer, { name: 'CN=attest.android.com', extensions: list });
      const jwt = signJwt(
        signer,
        { nonce, ctsProfileMatch: true, timestampMs: Date.now(), ...claims },
        'der',
      );
      return {
        format: 'android-safetynet',
        statement: new Map(Object.entries({ ver: '1', response: Buffer.from(change(jwt)) })),
      };
    };

  it('is judged by the chain in its answer', async () => {
    expect(await judge(safetyNet(), policy)).toMatchObject({
      type: 'basic',
      trusted: true,
      trustPath: [expect.any(String), issuer.pem],
    });
    expect((await judge(safetyNet(), {})).trusted).toBe(false);
    await expectRejected(judge(safetyNet({ nonce: 'AAAA' }), policy), 'nonce');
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
    expectRejected(judge(safetyNet({}, change), policy), reason),
  );
});
