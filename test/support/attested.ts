import { mock } from 'node:test';
import { isoCBOR } from '@simplewebauthn/server/helpers';
import { WebAuthnService } from 'nestjs-passkey';
import { newDevice, ORIGIN, withResponse } from './client.js';

const OPTIONS = {
  challenge: 'AAAAAAAAAAAAAAAAAAAAAA',
  rp: { id: 'acme.example' },
  user: { id: 'AAAA' },
};

/** Fails each test of the enclosing suite in which anything is fetched. */
export function forbidRequests() {
  let spy;
  beforeEach(() => {
    spy = mock.method(globalThis, 'fetch', () =>
      Promise.reject(new Error('No request may leave.')),
    );
  });
  afterEach(() => {
    const { calls } = spy.mock;
    spy.mock.restore();
    expect(calls).toEqual([]);
  });
}

export const EXPECTED = { challenge: OPTIONS.challenge, rpId: OPTIONS.rp.id, origins: [ORIGIN] };

/** A new credential, by default for `EXPECTED`, with the statement that `attest` makes, maybe asynchronously. */
export async function attestedCredential(attest, settings?, options = OPTIONS) {
  let signed;
  const credential = newDevice().create(options, {
    ...settings,
    attest: (given) => void (signed = given),
  });
  const { format = 'none', statement = new Map() } = (await attest?.(signed)) ?? {};
  const object = isoCBOR.encode(
    new Map(Object.entries({ fmt: format, attStmt: statement, authData: signed.authData })),
  );
  return withResponse(credential, { attestationObject: Buffer.from(object).toString('base64url') });
}

/** Registers through WebAuthnService, and gives the attestation. */
export async function judge(attest, policy, settings?) {
  const { attestation } = await new WebAuthnService().verifyRegistration(
    await attestedCredential(attest, settings),
    { ...EXPECTED, attestation: { conveyance: 'direct', ...policy } },
  );
  return attestation;
}

export function expectRejected(promise, reason) {
  return expect(promise).rejects.toMatchObject({
    code: 'attestation_rejected',
    message: expect.stringContaining(reason),
  });
}
