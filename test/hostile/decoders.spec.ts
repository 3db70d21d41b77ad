import { createHash } from 'node:crypto';
import { verifyAuthenticationResponse } from '@simplewebauthn/server';
import { isoCBOR } from '@simplewebauthn/server/helpers';
import fc from 'fast-check';
import { PasskeyError, WebAuthnService } from 'nestjs-passkey';
import {
  attestationCertificates,
  verifyAppAssertion,
  verifyAppAttestation,
} from 'nestjs-passkey/app-attest';
import { ANY_TEXT, JSON_TEXT } from '../../src/storage/tables/table-definitions.js';
import { requestDigest } from '../../src/nest/guard/request-digest.js';
import { decodeBase64 } from '../../src/core/crypto/base64.js';
import { Keyring } from '../../src/core/crypto/keyring.js';
import { toSameSitePath } from '../../src/features/pages/pages.options.js';
import { pemBlocks, toPem } from '../../src/core/crypto/pem.js';
import { readJwt } from '../../src/core/webauthn/attestation/jwt.js';
import { anyText, damage, holds } from '../support/arbitraries.js';
import { attestedCredential, forbidRequests } from '../support/attested.js';
import { certify, packed, revocationList, signJwt } from '../support/certificates.js';
import { newDevice, ORIGIN, withResponse } from '../support/client.js';
import { APP_ID, IPhone } from '../support/iphone.js';
import { androidKey, apple, fidoU2f, tpm } from '../support/statements.js';
import { Certificate } from '../../src/core/webauthn/attestation/certificate.js';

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

/** The paths of the two certificates in an attestation object. */
const CERTIFICATES = [0, 1].map((index) => ['attStmt', 'x5c', index]);

/** Changes the bytes at a path inside some CBOR, which stays well formed. */
function changeField(cbor, path, change) {
  const changeIn = (value, [key, ...rest]) => {
    if (key === undefined) return new Uint8Array(change(Buffer.from(value)));
    if (Array.isArray(value)) return value.with(key, changeIn(value[key], rest));
    return value.set(key, changeIn(value.get(key), rest));
  };
  return isoCBOR.encode(changeIn(isoCBOR.decodeFirst(new Uint8Array(cbor)), path));
}

/**
 * Damage to a field at one of `signedPaths` must always be refused. Damage at a random place may hit
 * bytes that nothing signs, so it may also pass, but only with the result of the undamaged object.
 */
async function expectDamageToBeNoticed(verify, cbor, signedPaths, runs = 100) {
  const original = await verify(cbor);
  for (const path of signedPaths) {
    // This shows that it is the damage that is refused, and not the new encoding.
    expect(await verify(changeField(cbor, path, (bytes) => bytes))).toEqual(original);
    await holds(runs, damage, async (change) => {
      const result = await outcomeOf(() => verify(changeField(cbor, path, change)));
      expect([path, result]).toEqual([path, undefined]);
    });
  }
  await holds(3 * runs, damage, async (change) => {
    const result = await outcomeOf(() => verify(change(cbor)));
    if (result) expect(result).toEqual(original);
  });
}

const digestOf = (body) => requestDigest('1', { method: 'POST', url: '/', headers: {}, body });

/** Different values that a careless way of writing them as text would confuse. */
const LOOKALIKES = [
  [null, 'null', Infinity, '', 0, false, 'false'],
  [1, '1', -1, 1.0000001],
  ['a', 'A', 'a ', '\u00e9', 'e\u0301', '\ud800', '\ufffd'],
  [[], {}, [[]], [''], [null], [1, 2], [2, 1], [12], [[1], 2], [[1, 2]]],
  [['a', 'b'], ['a,b'], ['a","b']],
  [{ a: null }, { a: 1 }, { A: 1 }, JSON.parse('{"__proto__":1}')],
  [{ a: 1, b: 2 }, { a: 2, b: 1 }, { 'a:1,b': 2 }, { 'a":1,"b': 2 }],
].flat();

/** A function that puts a value at one place in a random body, up to four levels deep. */
const bodyAround = fc
  .array(fc.tuple(fc.boolean(), fc.string(), fc.jsonValue({ maxDepth: 1 })), { maxLength: 4 })
  .map(
    (levels) => (value) =>
      levels.reduce(
        (inner, [isList, key, other]) =>
          isList ? [other, inner] : { [`${key}2`]: other, [key]: inner },
        value,
      ),
  );

function withKeysReversed(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(withKeysReversed);
  const entries = Object.entries(value).map(([key, item]) => [key, withKeysReversed(item)]);
  return Object.fromEntries(entries.reverse());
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
      for (const format of [ANY_TEXT, JSON_TEXT]) {
        expect(format.to(text)).toMatch(/^[ -~]*$/);
        expect(format.from(format.to(text))).toBe(text);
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

  it('two bodies that differ in one place have different digests', () =>
    holds(200, bodyAround, fc.jsonValue({ maxDepth: 2 }), (around, value) => {
      const neighbours = [value, JSON.stringify(value), [value], { 0: value }, { 1: value }];
      for (const values of [LOOKALIKES, neighbours]) {
        const digests = values.map((one) => digestOf(around(one)));
        expect(values.filter((_, index) => digests.indexOf(digests[index]) !== index)).toEqual([]);
      }
    }));

  it("the order of a body's keys does not change its digest", () =>
    holds(200, bodyAround, fc.jsonValue({ maxDepth: 2 }), (around, value) => {
      const body = around({ to: value, amount: 1 });
      expect(digestOf(withKeysReversed(body))).toBe(digestOf(body));
    }));

  it('a JWT counts as signed only while it is undamaged', async () => {
    const [jwt, signer] = [signJwt(leaf, { nonce: 'A'.repeat(40) }), new Certificate(leaf.der)];
    expect(readJwt(jwt).isSignedBy(signer)).toBe(true);

    const parts = jwt.split('.');
    const readable = new Set();
    await holds(200, damage, (change) => {
      const damageText = (text) => change(Buffer.from(text)).toString();
      const texts = {
        whole: damageText(jwt),
        header: parts.with(0, damageText(parts[0])).join('.'),
        payload: parts.with(1, damageText(parts[1])).join('.'),
        signature: parts.with(2, damageText(parts[2])).join('.'),
      };
      for (const [place, text] of Object.entries(texts)) {
        let read;
        try {
          read = readJwt(text);
        } catch {
          // The callers of readJwt turn any error into a refusal.
          continue;
        }
        readable.add(place);
        expect([place, read.isSignedBy(signer)]).toEqual([place, false]);
      }
    });
    // Damage in each place must have got as far as the check of the signature.
    expect([...readable].sort()).toEqual(['header', 'payload', 'signature', 'whole']);
  });

  it('a damaged attestation is refused with a code, unless nothing that was signed changed', async () => {
    const credential = newDevice().create(creation, { attest: packed(leaf) });
    const policy = {
      ...expected,
      attestation: { conveyance: 'direct', trustAnchors: [root.pem], requireTrusted: true },
    };
    const verify = (bytes) =>
      webauthn.verifyRegistration(
        withResponse(credential, { attestationObject: Buffer.from(bytes).toString('base64url') }),
        policy,
      );
    const object = Buffer.from(credential.response.attestationObject, 'base64url');
    expect((await verify(object)).attestation.trusted).toBe(true);
    expect(attestationCertificates(object)).toEqual([leaf.pem, authority.pem]);

    await holds(400, damage, (change) => outcomeOf(() => attestationCertificates(change(object))));
    await expectDamageToBeNoticed(verify, object, [['authData'], ...CERTIFICATES]);
  });

  it.each([
    ['tpm', tpm(root), [['authData'], ['attStmt', 'pubArea'], ['attStmt', 'certInfo']]],
    ['android-key', androidKey(root), [['authData']]],
    ['apple', apple(root), [['authData']]],
    ['fido-u2f', fidoU2f(root), []],
  ])(
    'a damaged %s statement is refused with a code, or says the same',
    async (_, attest, paths) => {
      const credential = await attestedCredential(attest);
      const attestation = { conveyance: 'direct', trustAnchors: [root.pem], requireTrusted: true };
      const verify = async (bytes) => {
        const attestationObject = Buffer.from(bytes).toString('base64url');
        const response = withResponse(credential, { attestationObject });
        const result = await webauthn.verifyRegistration(response, { ...expected, attestation });
        return result.attestation;
      };
      const object = Buffer.from(credential.response.attestationObject, 'base64url');
      await expectDamageToBeNoticed(verify, object, [...paths, CERTIFICATES[0]], 20);
    },
  );

  it('a damaged App Attest object is refused with a code, unless nothing that was signed changed', async () => {
    const phone = new IPhone(authority);
    const attestation = Buffer.from((await phone.attest('challenge')).attestation, 'base64');
    const verifyAttestation = (bytes) => {
      // The receipt is left out, because only Apple can verify it.
      const { publicKey, certificates } = verifyAppAttestation({
        attestation: bytes,
        keyId: phone.id,
        clientDataHash: sha256('challenge'),
        appId: APP_ID,
        environment: 'production',
        dangerouslyTrustRoot: root.pem,
      });
      return { publicKey: Buffer.from(publicKey), certificates };
    };
    const publicKey = phone.keys.publicKey.export({ type: 'spki', format: 'der' });
    expect(verifyAttestation(attestation).publicKey).toEqual(publicKey);
    await expectDamageToBeNoticed(verifyAttestation, attestation, [['authData'], ...CERTIFICATES]);

    const assertion = Buffer.from(phone.sign('c', 'GET', '/')['x-app-attest-assertion'], 'base64');
    const clientDataHash = sha256('app-attest-v1\nc\nGET\n/\n');
    const verifyAssertion = (bytes) =>
      verifyAppAssertion({ assertion: bytes, clientDataHash, publicKey, appId: APP_ID });
    expect(verifyAssertion(assertion)).toEqual({ counter: 1 });
    await expectDamageToBeNoticed(verifyAssertion, assertion, [
      ['authenticatorData'],
      ['signature'],
    ]);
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
