import 'reflect-metadata';
import { createPublicKey, randomBytes, sign, webcrypto } from 'node:crypto';
import * as x509 from '@peculiar/x509';
import { newKeyPair } from '../../src/core/webauthn/key-pair.js';

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
const YEAR = 365 * 86_400_000;
export const LEAF_NAME = 'C=SE, O=Test, OU=Authenticator Attestation, CN=Test key';

export function extension(oid, value, critical = false) {
  return new x509.Extension(oid, critical, new Uint8Array(value));
}

export function revocationList(url) {
  return new x509.CRLDistributionPointsExtension([url]);
}

/** A real certificate, with its key. Without an issuer it signs itself. `chain` leaves the root out. */
export async function certify(issuer?, options = {}) {
  const { ca = false, pathLength, extensions = [], years = [-1, 1] } = options;
  const name = options.name ?? (ca ? `CN=Authority ${randomBytes(4).toString('hex')}` : LEAF_NAME);
  const privateKey = options.privateKey ?? newKeyPair().privateKey;
  const signer = (issuer?.privateKey ?? privateKey).export({ format: 'jwk' });
  const certificate = await x509.X509CertificateGenerator.create({
    subject: name,
    issuer: issuer?.name ?? name,
    notBefore: new Date(Date.now() + years[0] * YEAR),
    notAfter: new Date(Date.now() + years[1] * YEAR),
    signingAlgorithm: ALGORITHM,
    publicKey: new x509.PublicKey(
      new Uint8Array(createPublicKey(privateKey).export({ type: 'spki', format: 'der' })),
    ),
    signingKey: await webcrypto.subtle.importKey('jwk', signer, ALGORITHM, false, ['sign']),
    extensions: options.isBare
      ? undefined
      : [new x509.BasicConstraintsExtension(ca, pathLength, true), ...extensions],
  });
  const der = new Uint8Array(certificate.rawData);
  const chain = issuer ? [der, ...issuer.chain] : [];
  return { name, privateKey, der, chain, certificate, pem: `${certificate.toString('pem')}\n` };
}

/** `attest` for a VirtualAuthenticator: packed, full with a leaf and self without. */
export function packed(leaf?, fields = {}) {
  return ({ authData, clientDataHash, privateKey }) => {
    const sig = sign(
      'sha256',
      Buffer.concat([authData, clientDataHash]),
      leaf?.privateKey ?? privateKey,
    );
    const statement = { alg: -7, sig, ...(leaf && { x5c: leaf.chain }), ...fields };
    return { format: 'packed', statement: new Map(Object.entries(statement)) };
  };
}

/** A JWT that carries its signer's chain, as metadata blobs and SafetyNet answers do. */
export function signJwt(signer, payload, dsaEncoding = 'ieee-p1363') {
  const x5c = signer.chain.map((der) => Buffer.from(der).toString('base64'));
  const text = [{ alg: 'ES256', x5c }, payload]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  return `${text}.${sign('sha256', Buffer.from(text), { key: signer.privateKey, dsaEncoding }).toString('base64url')}`;
}
