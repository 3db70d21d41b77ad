import { hash } from 'node:crypto';
import { verifyAppAttestation } from 'nestjs-passkey/app-attest';
import { forbidRequests, judge } from '../../../support/attested.js';
import { certify, packed } from '../../../support/certificates.js';
import { APP_ID, IPhone } from '../../../support/iphone.js';

const root = await certify(undefined, { ca: true });
const issuer = await certify(root, { ca: true });
const leaf = await certify(issuer);
const stranger = await certify(undefined, { ca: true });
/** This has the name and the key of the root, but the root did not sign it. */
const lookalike = await certify(stranger, {
  ca: true,
  name: root.name,
  privateKey: root.privateKey,
});

const pemsOf = (certificates) => certificates.map(({ pem }) => pem);
const judgeChain = (sent, anchors) =>
  judge(packed(leaf, { x5c: sent.map(({ der }) => der) }), { trustAnchors: pemsOf(anchors) });

forbidRequests();

describe('trustPath', () => {
  it.each([
    ['a stranger after the root', [leaf, issuer, root, stranger], [root], [leaf, issuer, root]],
    ['a stranger in place of the root', [leaf, issuer, stranger], [root], [leaf, issuer]],
    ['a lookalike of the root', [leaf, issuer, lookalike], [root], [leaf, issuer]],
    ['an anchor that issued nothing', [leaf, issuer, stranger], [root, stranger], [leaf, issuer]],
    ['what follows a pinned issuer', [leaf, issuer, root], [issuer], [leaf, issuer]],
    ['what follows a pinned leaf', [leaf, stranger], [leaf], [leaf]],
  ])('leaves out %s', async (_, sent, anchors, kept) =>
    expect(await judgeChain(sent, anchors)).toMatchObject({
      trusted: true,
      trustPath: pemsOf(kept),
    }),
  );

  it('has all that was sent if the chain reaches no anchor', async () => {
    const sent = [leaf, issuer, stranger];
    expect(await judgeChain(sent, [stranger])).toMatchObject({
      trusted: false,
      trustPath: pemsOf(sent),
    });
  });
});

describe("App Attest's certificates", () => {
  it('leave out what was not verified', async () => {
    const phone = new IPhone({ ...issuer, chain: [issuer.der, stranger.der] });
    const { attestation } = await phone.attest('challenge');
    const { certificates } = verifyAppAttestation({
      attestation: Buffer.from(attestation, 'base64'),
      keyId: phone.id,
      clientDataHash: hash('sha256', 'challenge', 'buffer'),
      appId: APP_ID,
      environment: 'production',
      dangerouslyTrustRoot: root.pem,
    });
    expect(certificates.slice(1)).toEqual([issuer.pem]);
  });
});
