import { createHash } from 'node:crypto';
import { verifyAuthenticationResponse } from '@simplewebauthn/server';
import fc from 'fast-check';
import { PasskeyError, passkeyOptionsFromEnv, WebAuthnService } from 'nestjs-passkey';
import {
  attestationCertificates,
  verifyAppAssertion,
  verifyAppAttestation,
} from 'nestjs-passkey/app-attest';
import { jsonColumn, textColumn } from '../../src/storage/typeorm/entities/columns.js';
import { requestDigest } from '../../src/guard/request-digest.js';
import { decodeBase64 } from '../../src/crypto/base64.js';
import { Keyring } from '../../src/crypto/keyring.js';
import { toSameSitePath } from '../../src/options/page-options.js';
import { pemBlocks, toPem } from '../../src/crypto/pem.js';
import { readJwt } from '../../src/webauthn/attestation/jwt.js';
import { anyText, damage, damaged, holds } from '../support/arbitraries.js';
import { forbidRequests } from '../support/attested.js';
import { certify, packed, revocationList, signJwt } from '../support/certificates.js';
import { newDevice, ORIGIN, withResponse } from '../support/client.js';
import { APP_ID, IPhone } from '../support/iphone.js';
import { Certificate } from '../../src/webauthn/attestation/certificate.js';

const root = await certify(undefined, { ca: true });
const authority = await certify(root, {
  ca: true,
  extensions: [revocationList('http://crl.invalid/')],
});
const leaf = await certify(authority);
const webauthn = new WebAuthnService();
const expected = { challenge: 'AAAAAAAAAAAAAAAAAAAAAA', rpId: 'acme.example', origins: [ORIGIN] };
const creation = { ...expected, rp: { id: expected.rpId }, user: { id: 'AAAA' } };
const sha256 = (text) => createHash('sha256').update(text).digest();

/** The result, or undefined for a coded refusal. Anything else that is thrown fails the test. */
async function outcomeOf(work) {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof PasskeyError)) throw error;
  }
}

forbidRequests();

describe('for any input', () => {
  it('base64 of every flavour gives its bytes, and other text never throws', () =>
    holds(300, fc.uint8Array(), anyText, (bytes, text) => {
      const buffer = Buffer.from(bytes);
      for (const spelling of [
        buffer.toString('base64url'),
        buffer.toString('base64').replace(/.{8}/g, '$&\r\n'),
      ])
        expect(decodeBase64(spelling)).toEqual(buffer);
      if (decodeBase64(text)) expect(text).toMatch(/^[\w\s+/=-]*$/);
    }));

  it('stored text is ASCII, and comes back the same', () =>
    holds(300, fc.oneof(anyText, fc.stringMatching(/^[\\u0-9a-f]*$/)), (text) => {
      for (const { transformer } of [textColumn(''), jsonColumn('')]) {
        expect(transformer.to(text)).toMatch(/^[ -~]*$/);
        expect(transformer.from(transformer.to(text))).toBe(text);
      }
    }));

  it('PEM survives any text around it', () =>
    holds(100, fc.uint8Array({ minLength: 1, size: 'medium' }), anyText, (der, text) =>
      expect(pemBlocks(`${text}\n${toPem('KEY', der)}${text}`)).toEqual([toPem('KEY', der)]),
    ));

  it('a sealed value opens only whole, and in its own context', () =>
    holds(300, fc.uint8Array(), damage, (plain, change) => {
      const keyring = new Keyring(['secret'], 'test');
      const sealed = keyring.seal(plain, 'here');
      expect([
        keyring.open(sealed, 'here'),
        keyring.open(sealed, 'there'),
        keyring.open(Buffer.from(change(sealed)), 'here'),
      ]).toEqual([Buffer.from(plain), undefined, undefined]);
    }));

  it('a return target stays on this site', () =>
    holds(
      1000,
      fc.array(
        fc.constantFrom(
          '/',
          '\\',
          '.',
          '..',
          '\t',
          '\n',
          '@',
          ':',
          '%2f',
          '?',
          '#',
          'evil.example',
        ),
      ),
      (parts) =>
        expect(new URL(toSameSitePath(`/${parts.join('')}`) ?? '/', ORIGIN).origin).toBe(ORIGIN),
    ));

  it('two bodies that differ have different digests', () =>
    holds(500, fc.jsonValue({ maxDepth: 2 }), fc.jsonValue({ maxDepth: 2 }), (one, two) => {
      const [a, b] = [one, two].map((body) =>
        requestDigest('1', { method: 'POST', url: '/', headers: {}, body }),
      );
      if (a === b) expect(JSON.parse(JSON.stringify(one))).toEqual(JSON.parse(JSON.stringify(two)));
    }));

  it('a variable is read, or refused by its name', () =>
    holds(
      500,
      fc.constantFrom(
        'ENABLED',
        'SECRET',
        'RP_ID',
        'ORIGINS',
        'TIMEOUT',
        'CHALLENGE_LENGTH',
        'RATE_LIMIT',
      ),
      anyText,
      (name, value) => {
        try {
          expect(
            JSON.stringify(passkeyOptionsFromEnv({ [`PASSKEY_${name}`]: value })),
          ).not.toContain(':null');
        } catch (error) {
          expect(error.message).toContain(`PASSKEY_${name}`);
        }
      },
    ));

  it('a damaged JWT is never signed', () =>
    holds(200, damage, (change) => {
      let isSigned = false;
      try {
        isSigned = readJwt(
          Buffer.from(change(Buffer.from(signJwt(leaf, {})))).toString(),
        ).isSignedBy(new Certificate(leaf.der));
      } catch {
        // Its callers turn this into a refusal.
      }
      expect(isSigned).toBe(false);
    }));

  it('a damaged attestation is refused with a code, or vouches for the very same key', async () => {
    const credential = newDevice().create(creation, { attest: packed(leaf) });
    const policy = {
      ...expected,
      attestation: { conveyance: 'direct', trustAnchors: [root.pem], requireTrusted: true },
    };
    const { publicKey } = await webauthn.verifyRegistration(credential, policy);
    await holds(400, damage, async (change) => {
      const attestationObject = damaged(credential.response.attestationObject, change);
      await outcomeOf(() => attestationCertificates(Buffer.from(attestationObject, 'base64')));
      const result = await outcomeOf(() =>
        webauthn.verifyRegistration(withResponse(credential, { attestationObject }), policy),
      );
      expect(result?.publicKey ?? publicKey).toEqual(publicKey);
    });
  });

  it('damaged App Attest objects are refused with a code, or say the very same', async () => {
    const phone = new IPhone(authority);
    const attestation = Buffer.from((await phone.attest('challenge')).attestation, 'base64');
    const input = {
      keyId: phone.id,
      clientDataHash: sha256('challenge'),
      appId: APP_ID,
      environment: 'production',
      dangerouslyTrustRoot: root.pem,
    };
    const { publicKey } = verifyAppAttestation({ ...input, attestation });
    const assertion = Buffer.from(phone.sign('c', 'GET', '/')['x-app-attest-assertion'], 'base64');
    const clientDataHash = sha256('app-attest-v1\nc\nGET\n/\n');
    await holds(300, damage, async (change) => {
      const attested = await outcomeOf(() =>
        verifyAppAttestation({ ...input, attestation: change(attestation) }),
      );
      const asserted = await outcomeOf(() =>
        verifyAppAssertion({
          assertion: change(assertion),
          clientDataHash,
          publicKey,
          appId: APP_ID,
        }),
      );
      expect([attested?.publicKey ?? publicKey, asserted?.counter ?? 1]).toEqual([publicKey, 1]);
    });
  });

  it("an assertion that passes here also passes SimpleWebAuthn's whole ceremony", async () => {
    const device = newDevice();
    const { publicKey } = await webauthn.verifyRegistration(device.create(creation), expected);
    const rarely = (...values) =>
      fc
        .option(fc.constantFrom(...values), { nil: undefined, freq: 4 })
        .chain((value) => fc.constantFrom(value, undefined, undefined));
    const settings = fc
      .record({
        userPresent: fc.boolean(),
        userVerified: fc.boolean(),
        backupEligible: fc.boolean(),
        backedUp: fc.boolean(),
        rpId: rarely('evil.example'),
        clientData: fc.record({
          type: rarely('webauthn.create'),
          challenge: rarely('AQ'),
          origin: rarely('https://evil.example'),
          crossOrigin: rarely(true, 'true'),
          topOrigin: rarely('https://frame.example', 'https://evil.example'),
        }),
      })
      .map((value) => JSON.parse(JSON.stringify(value)));

    let passed = 0;
    await holds(
      1000,
      settings,
      fc.boolean(),
      fc.constantFrom([], ['https://frame.example']),
      async (given, requireUserVerification, topOrigins) => {
        const response = device.get(expected, given);
        if (
          !(await outcomeOf(() =>
            webauthn.verifyAssertion(
              response,
              { ...expected, requireUserVerification, topOrigins },
              { publicKey },
            ),
          ))
        )
          return;
        const { verified } = await verifyAuthenticationResponse({
          response,
          expectedChallenge: expected.challenge,
          expectedOrigin: ORIGIN,
          expectedRPID: expected.rpId,
          expectedTopOrigin: topOrigins,
          requireUserVerification,
          credential: { id: response.id, publicKey, counter: 0 },
        });
        passed += Number(verified);
        expect(verified).toBe(true);
      },
    );
    expect(passed).toBeGreaterThan(30);
  });
});
