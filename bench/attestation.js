// The time to verify an attested registration, without FIDO metadata and with a blob of 10 MB.
import 'reflect-metadata';
import { KeyObject, randomUUID, sign, webcrypto } from 'node:crypto';
import { BasicConstraintsExtension, X509CertificateGenerator } from '@peculiar/x509';
import { WebAuthnService } from '../dist/esm/index.js';
import { VirtualAuthenticator } from '../dist/esm/tools/testing/index.js';
import { ORIGIN } from './passkeys.js';

const BLOB_BYTES = 10_000_000;
const MODELS = 500;
const RUNS = 200;
const ES256 = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };

async function certify(subject, issuer) {
  const keys = await webcrypto.subtle.generateKey(ES256, true, ['sign', 'verify']);
  const certificate = await X509CertificateGenerator.create({
    subject,
    issuer: issuer?.certificate.subject ?? subject,
    publicKey: keys.publicKey,
    signingKey: (issuer?.keys ?? keys).privateKey,
    signingAlgorithm: ES256,
    extensions: [new BasicConstraintsExtension(!issuer)],
  });
  return { keys, certificate, key: KeyObject.from(keys.privateKey) };
}

/** Most of a real blob's size is the icons of its models. */
function signBlob(signer, root, aaguid) {
  const entries = Array.from({ length: MODELS }, (_, index) => ({
    aaguid: index === 0 ? aaguid : randomUUID(),
    statusReports: [{ status: 'FIDO_CERTIFIED' }],
    metadataStatement: {
      attestationRootCertificates: [root.certificate.toString('base64')],
      icon: 'A'.repeat((BLOB_BYTES * 0.75) / MODELS - 600),
    },
  }));
  const text = [
    { alg: 'ES256', x5c: [signer.certificate.toString('base64')] },
    { no: 1, nextUpdate: '2999-01-01', entries },
  ]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  const signature = sign('sha256', Buffer.from(text), {
    key: signer.key,
    dsaEncoding: 'ieee-p1363',
  });
  return `${text}.${signature.toString('base64url')}`;
}

async function measure(name, credential, expected) {
  const times = [];
  for (let run = 0; run <= RUNS; run++) {
    const start = performance.now();
    await new WebAuthnService().verifyRegistration(credential, expected);
    times.push(performance.now() - start);
  }
  const [first, ...later] = times;
  const median = later.sort((a, b) => a - b)[RUNS / 2];
  console.log(`${name}: first ${first.toFixed(0)} ms, then a median of ${median.toFixed(1)} ms`);
}

export async function measureAttestation() {
  const root = await certify('CN=Root');
  const leaf = await certify('C=SE, O=Bench, OU=Authenticator Attestation, CN=Key', root);
  const [aaguid, challenge, rpId] = [
    randomUUID(),
    'AAAAAAAAAAAAAAAAAAAAAA',
    new URL(ORIGIN).hostname,
  ];
  const credential = new VirtualAuthenticator({ origin: ORIGIN, aaguid }).create(
    { challenge, rp: { id: rpId }, user: { id: 'AAAA' } },
    {
      attest: ({ authData, clientDataHash }) => ({
        format: 'packed',
        statement: new Map([
          ['alg', -7],
          ['sig', sign('sha256', Buffer.concat([authData, clientDataHash]), leaf.key)],
          ['x5c', [new Uint8Array(leaf.certificate.rawData)]],
        ]),
      }),
    },
  );
  const expectedWith = (policy) => ({
    challenge,
    rpId,
    origins: [ORIGIN],
    attestation: { conveyance: 'direct', requireTrusted: true, ...policy },
  });
  const trustAnchors = [root.certificate.toString('pem')];
  const blob = signBlob(await certify('CN=Signer', root), root, aaguid);
  await measure('One trust anchor', credential, expectedWith({ trustAnchors }));
  const name = `A blob of ${(blob.length / 1e6).toFixed(1)} MB`;
  await measure(name, credential, expectedWith({ metadata: { blob, trustAnchors } }));
}
