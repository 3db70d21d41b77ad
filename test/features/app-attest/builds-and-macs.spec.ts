import { createHash, generateKeyPairSync } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';
import { verifyAppAssertion, verifyAppAttestation } from 'nestjs-passkey/app-attest';
import { certify } from '../../support/certificates.js';
import { ACL_BLOBS, APP_ID, build, IPhone } from '../../support/iphone.js';

const root = await certify(undefined, { ca: true });
const phone = new IPhone(await certify(root, { ca: true }));
const sha256 = (text) => createHash('sha256').update(text).digest();
const cbor = (object) => isoCBOR.encode(new Map(Object.entries(object)));
const refusal = (code, reason) => ({ code, message: expect.stringContaining(reason) });

/** Verifies an attestation of this device, and returns what the result says about the build. */
async function attest(device, options?) {
  const { validationCategory, bundleVersion } = verifyAppAttestation({
    attestation: Buffer.from((await phone.attest('challenge', device)).attestation, 'base64'),
    keyId: phone.id,
    clientDataHash: sha256('challenge'),
    appId: APP_ID,
    environment: 'production',
    dangerouslyTrustRoot: root.pem,
    ...options,
  });
  return { validationCategory, bundleVersion };
}

/** Does the same for an assertion. */
async function assert(device, options?) {
  const headers = phone.sign('challenge', 'GET', '/', '', device);
  const { validationCategory, bundleVersion } = verifyAppAssertion({
    assertion: Buffer.from(headers['x-app-attest-assertion'], 'base64'),
    clientDataHash: sha256('app-attest-v1\nchallenge\nGET\n/\n'),
    publicKey: phone.keys.publicKey.export({ type: 'spki', format: 'der' }),
    appId: APP_ID,
    ...options,
  });
  return { validationCategory, bundleVersion };
}

describe.each([
  ['an attestation', attest, 'attestation_rejected'],
  ['an assertion', assert, 'policy_refused'],
])('the build that made %s', (_, verify, code) => {
  const policy = {
    validationCategories: ['app-store', 'testflight'],
    isBundleVersionAllowed: (version) => Number(version) >= 40,
  };
  const allowed = { validationCategory: 'app-store', bundleVersion: '40' };
  const refuses = (device, options, reason) =>
    expect(verify(device, options)).rejects.toMatchObject(refusal(code, reason));

  it.each([
    [1, 'operating-system'],
    [2, 'testflight'],
    [3, 'development'],
    [4, 'app-store'],
    [5, 'enterprise'],
    [6, 'developer-id'],
    [10, 'other'],
    [11, 'other'],
    [0x04000000, 'other'],
  ])('is reported, and by default let in, with category %i', async (number, name) => {
    expect(await verify({ build: build(number, '1.2') })).toEqual({
      validationCategory: name,
      bundleVersion: '1.2',
    });
  });

  it.each([0, 7, 8, 9])('is always refused with category %i', async (number) => {
    await refuses({ build: build(number) }, {}, `category ${number}`);
    await refuses({ build: build(number) }, { validationCategories: ['other'] }, 'category');
  });

  it('must have an allowed category and version', async () => {
    expect(await verify({ build: build(4, '40') }, policy)).toEqual(allowed);
    await refuses({ build: build(3, '40') }, policy, 'category is development');
    await refuses({ build: build(4, '39') }, policy, 'bundle version');
    await refuses({ build: build(4, '') }, policy, 'bundle version');
  });

  it('is checked even if the flags do not announce the extensions', () =>
    refuses({ build: build(3, '40'), flags: 0x40 }, policy, 'category is development'));

  it("is checked under the names and the type of Apple's article too", async () => {
    const named = (validationCategory, bundleVersion) => ({
      build: cbor({ validationCategory, bundleVersion, apple_future_01: [1] }),
    });
    expect(await verify(named(4, '40'), policy)).toEqual(allowed);
    await refuses(named(3, '40'), policy, 'category is development');
    await refuses(named(4, '39'), policy, 'bundle version');
  });

  it('may be unknown, as on an older system, unless requireExtensions is set', async () => {
    const strict = { ...policy, requireExtensions: true };
    expect(await verify({}, policy)).toEqual({});
    expect(await verify({ build: build(4) }, policy)).toEqual({ validationCategory: 'app-store' });
    await refuses({}, { requireExtensions: true }, 'no validation category');
    await refuses({ build: build(4) }, strict, 'no bundle version');
    expect(await verify({ build: build(4, '40') }, strict)).toEqual(allowed);
  });

  it('needs no version, which a Mac does not send, if no option checks it', async () => {
    expect(await verify({ build: build(6) }, { requireExtensions: true })).toEqual({
      validationCategory: 'developer-id',
    });
  });

  it.each([
    ['no map', isoCBOR.encode([4]), 'not a CBOR map'],
    ['announced but absent', Buffer.alloc(0), 'not a CBOR map'],
    ['cut short', build(4, '40').subarray(0, -1), 'validation category'],
    ['a category as text', cbor({ apple_validation_category_01: '4' }), 'validation category'],
    ['a negative category', cbor({ apple_validation_category_01: -4 }), 'validation category'],
    ['a category of null', cbor({ apple_validation_category_01: null }), 'validation category'],
    ['a version as a number', build(4, 40), 'bundle version'],
  ])('is not taken for an older system if the extensions are %s', (_, bytes, reason) =>
    expect(verify({ build: bytes })).rejects.toMatchObject(refusal('malformed_credential', reason)),
  );

  it.each([
    [{ validationCategories: [] }, 'validationCategories must be a list with at least one entry'],
    [{ validationCategories: [4] }, 'validationCategories[0] must be one of'],
    [{ requireExtensions: 'false' }, 'requireExtensions must be true or false'],
    [{ isBundleVersionAllowed: ['40'] }, 'isBundleVersionAllowed must be a function'],
    [{ isBundleVersionAllowed: async () => false }, 'isBundleVersionAllowed must return true or'],
  ])('is not let in by a wrong option (%#)', (options, message) =>
    expect(verify({ build: build(4, '40') }, options)).rejects.toThrow(message),
  );
});

describe('with requireExtensions, extensions that the flags do not announce', () => {
  const [device, options] = [{ build: build(4), flags: 0x40 }, { requireExtensions: true }];

  it("count in an attestation, as in Apple's own sample", async () => {
    expect(await attest(device, options)).toEqual({ validationCategory: 'app-store' });
  });

  it('do not count in an assertion, where the app itself could have added them', () =>
    expect(assert(device, options)).rejects.toMatchObject(refusal('policy_refused', 'flags')));
});

describe("a key's aclBlob", () => {
  const longer = Buffer.concat([Buffer.from(ACL_BLOBS.mac, 'base64'), Buffer.of(0)]);

  it.each([
    ['a protected Mac', { system: 'macosx', aclBlob: ACL_BLOBS.mac }, {}],
    ['a protected Mac, with macOnly', { aclBlob: ACL_BLOBS.mac }, { macOnly: true }],
    ['iOS 27, which has its own', { system: 'iphoneos', aclBlob: ACL_BLOBS.iphone }, {}],
    ['iOS 18, which has none', { system: 'iphoneos' }, {}],
    ['iOS 14, which does not name its system', {}, {}],
  ])('passes for %s', (_, device, options) => expect(attest(device, options)).resolves.toEqual({}));

  it.each([
    ['a Mac with another one', { system: 'macosx', aclBlob: ACL_BLOBS.iphone }, {}],
    ['a Mac with a longer one', { system: 'macosx', aclBlob: longer.toString('base64') }, {}],
    ['a Mac with none', { system: 'macosx' }, {}],
    ['a Mac with none, with macOnly off', { system: 'macosx' }, { macOnly: false }],
    [
      'an iPhone, with macOnly',
      { system: 'iphoneos', aclBlob: ACL_BLOBS.iphone },
      { macOnly: true },
    ],
    ['an unnamed system, with macOnly', {}, { macOnly: true }],
  ])('is refused for %s', (_, device, options) =>
    expect(attest(device, options)).rejects.toMatchObject(
      refusal('attestation_rejected', 'System Integrity Protection'),
    ),
  );
});

describe('an assertion of any build', () => {
  it('is refused with the counter 0', () =>
    expect(assert({ counter: 0 })).rejects.toMatchObject(
      refusal('counter_regressed', 'starts at 1'),
    ));

  it.each([
    ['ec', { namedCurve: 'P-384' }],
    ['ed25519', {}],
  ])('is refused for a key that Apple does not make: %s %j', (kind, options) => {
    const publicKeyEncoding = { type: 'spki', format: 'der' };
    const { publicKey } = generateKeyPairSync(kind, { ...options, publicKeyEncoding });
    return expect(assert({}, { publicKey })).rejects.toMatchObject(
      refusal('malformed_credential', 'P-256'),
    );
  });
});

describe('input of the wrong size or type', () => {
  const short = new Uint8Array(36);
  const attStmt = new Map([['receipt', Uint8Array.of(1)]]);

  it.each([
    [
      assert,
      { assertion: cbor({ signature: short, authenticatorData: short }) },
      'whole authenticator data',
    ],
    [
      assert,
      { assertion: new Uint8Array(48 * 1024 + 1) },
      'assertion must be a Uint8Array of at most',
    ],
    [assert, { clientDataHash: 'AAAA' }, 'decode base64 first'],
    [
      attest,
      { attestation: cbor({ fmt: 'apple-appattest', attStmt, authData: short }) },
      'cut short',
    ],
  ])('is refused with the cause (%#)', (verify, input, reason) =>
    expect(verify({}, input)).rejects.toMatchObject(refusal('malformed_credential', reason)),
  );

  it('is refused if the option now is not a Date', () =>
    expect(attest({}, { now: '2020-01-01' })).rejects.toThrow('now must be a Date'));
});
