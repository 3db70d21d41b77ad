import { createHash } from 'node:crypto';
import {
  attestationCertificates,
  verifyAppAssertion,
  verifyAppAttestation,
} from 'nestjs-passkey/app-attest';
import { forbidRequests } from '../../support/attested.js';
import { describeVectors } from '../../support/needs.js';

const bytes = (value) => new Uint8Array(Buffer.from(value, 'base64url'));
const hashOf = (value) => createHash('sha256').update(bytes(value)).digest();
const refusal = (code, reason = '') =>
  expect.objectContaining({ code, message: expect.stringContaining(reason) });

forbidRequests();

describeVectors('app-attest.json', ({ cases }) => {
  it.each(cases.filter(({ kind }) => kind === 'attestation'))('$name', (given) => {
    const input = {
      attestation: bytes(given.attestation),
      keyId: bytes(given.keyId),
      clientDataHash: given.hashing.startsWith('NOT')
        ? bytes(given.challenge)
        : hashOf(given.challenge),
      appId: `${given.teamId}.${given.bundleId}`,
      environment: given.environment,
      now: new Date(given.validAt),
    };
    const { publicKey, receipt, certificates } = verifyAppAttestation(input);
    expect([publicKey, receipt.length, certificates.length]).toEqual([
      bytes(given.publicKey),
      given.expect.receiptLength,
      2,
    ]);
    expect(attestationCertificates(input.attestation)).toEqual(certificates);

    for (const [change, reason] of [
      [{ now: undefined }, 'expired'],
      [{ now: new Date('2020-04-01') }, 'not yet valid'],
      [{ appId: `${input.appId}.other` }, 'another app id'],
      [{ clientDataHash: hashOf('AAAA') }, 'another clientDataHash'],
      [{ keyId: new Uint8Array(32) }, 'another key id'],
      [
        { environment: given.environment === 'production' ? 'development' : 'production' },
        'environment',
      ],
    ])
      expect(() => verifyAppAttestation({ ...input, ...change })).toThrow(
        refusal('attestation_rejected', reason),
      );
  });

  it.each(cases.filter(({ kind }) => kind === 'assertion'))('$name', (given) => {
    const input = {
      assertion: bytes(given.assertion),
      clientDataHash: hashOf(given.clientData),
      publicKey: bytes(given.publicKey),
      appId: `${given.teamId}.${given.bundleId}`,
    };
    expect(verifyAppAssertion(input)).toEqual({ counter: given.expect.counter });

    for (const [change, code] of [
      [{ appId: `${input.appId}.other` }, 'rp_id_mismatch'],
      [{ clientDataHash: hashOf('AAAA') }, 'invalid_signature'],
      [{ publicKey: bytes(cases[0].publicKey) }, 'invalid_signature'],
      [{ assertion: given.assertion }, 'malformed_credential'],
      [{ publicKey: Uint8Array.of(1) }, 'malformed_credential'],
    ])
      expect(() => verifyAppAssertion({ ...input, ...change })).toThrow(refusal(code));
  });
});
