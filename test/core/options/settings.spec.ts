import { passkeyOptionsFromEnv } from '../../../src/nest/module/environment.js';
import { resolveSettings } from '../../support/settings.js';

const secret = 's'.repeat(32);
const resolve = (options) =>
  resolveSettings({ secret, relyingParty: { origins: ['https://acme.example'] }, ...options });

describe('settings', () => {
  it('are complete and frozen', () => {
    const settings = resolve({});
    expect(settings).toMatchObject({
      relyingParty: { id: 'acme.example', name: 'acme.example' },
      secret: [secret],
      challengeTtlMs: 300_000,
      maxPasskeys: 50,
    });
    expect(
      [settings, settings.relyingParty, settings.relyingParty.origins].every(Object.isFrozen),
    ).toBe(true);
  });

  it.each([
    [{}, 300_000, 300_000],
    [{ timeoutMs: 30_000 }, 30_000, 300_000],
    [{ timeoutMs: 600_000 }, 600_000, 600_000],
    [{ challengeTtlMs: 600_000 }, 300_000, 600_000],
    [{ challengeTtlMs: 120_000 }, 120_000, 120_000],
    [{ challengeTtlMs: 30 }, 60_000, 60_000],
  ])(
    'with %j, let the browser wait %i ms and a challenge live %i ms',
    (given, timeoutMs, challengeTtlMs) => {
      expect(resolve(given)).toMatchObject({ timeoutMs, challengeTtlMs });
    },
  );

  it('write origins as browsers do', () => {
    const { relyingParty } = resolve({
      relyingParty: {
        id: 'Bücher.Example',
        origins: [' HTTPS://WWW.Bücher.Example:443/ ', 'bücher.example'],
      },
    });
    expect(relyingParty).toMatchObject({
      id: 'xn--bcher-kva.example',
      origins: ['https://www.xn--bcher-kva.example', 'https://xn--bcher-kva.example'],
    });
  });

  it.each([
    [{ origins: [] }, 'relyingParty.origins (PASSKEY_ORIGINS) must list'],
    [{ origins: ['http://acme.example'] }, 'origins[0] must use https'],
    [{ origins: ['https://acme.example/login'] }, 'no path or wildcard'],
    [{ origins: ['https://*.acme.example'] }, 'no path or wildcard'],
    [{ origins: ['http://127.0.0.1:3000'] }, 'use localhost'],
    [
      { origins: ['https://a.acme.example', 'https://b.acme.example'] },
      'relyingParty.id (PASSKEY_RP_ID) is required',
    ],
    [{ origins: ['https://acme.example'], id: 'cme.example' }, 'browsers refuse on acme.example'],
    [{ origins: ['https://acme.example'], id: 'example' }, 'browsers refuse on acme.example'],
    [
      { origins: ['android:apk-key-hash:AAAA'], id: 'acme.example' },
      'must be a SHA-256 fingerprint',
    ],
    [{ iosApps: ['com.acme.app'], id: 'acme.example' }, 'must be a team id'],
    [{ iosApps: ['ABCDE12345.com.acme.app'] }, 'relyingParty.id (PASSKEY_RP_ID) is required'],
    [
      { origins: [`chrome-extension://${'a'.repeat(32)}`] },
      'is required beside a browser extension',
    ],
    [
      { origins: ['https://acme.example', 'moz-extension://abc'] },
      'is required beside a browser extension',
    ],
    [{ origins: ['chrome-extension://*'], id: 'acme.example' }, 'must name one browser extension'],
    [{ origins: ['moz-extension://'], id: 'acme.example' }, 'must name one browser extension'],
    [
      { origins: ['chrome-extension://abc/popup.html'], id: 'acme.example' },
      'must name one browser extension',
    ],
    [{ origin: 'https://acme.example' }, 'relyingParty.origin is not an option'],
  ])('refuse the relying party %j', (relyingParty, message) => {
    expect(() => resolve({ relyingParty })).toThrow(message);
  });

  it.each([
    ['secret', undefined],
    ['secret', []],
    ['secret', [secret, 'short']],
    ['decoySecret', 'short'],
    ['challengeLength', 15],
    ['timeoutMs', '60000'],
    ['tokenTtlMs', NaN],
    ['enabled', 'false'],
    ['onClone', 'ignore'],
    ['userId', 'sub'],
    ['stepUpToManage', { maxAge: 5 }],
    ['cookie', 'yes'],
    ['cookie', { name: 'a;b' }],
    ['rateLimit', { perMinute: 0 }],
    ['rateLimit', { redis: 'redis://localhost' }],
    ['encryption', { keys: [undefined] }],
    ['algorithms', [-47]],
    ['algorithms', []],
    ['hints', ['usb']],
    ['extensions', { prf: { eval: { first: '!' } } }],
  ])('refuse %s: %p, by name', (name, value) => {
    expect(() => resolve({ [name]: value })).toThrow(`nestjs-passkey: ${name}`);
  });
});

describe('passkeyOptionsFromEnv', () => {
  it('reads values as people type them', () => {
    expect(
      passkeyOptionsFromEnv({
        PASSKEY_ENABLED: ' Yes ',
        PASSKEY_SECRET: `\uFEFF"${secret}"\r`,
        PASSKEY_DECOY_SECRET: ` '${secret},d' `,
        PASSKEY_RP_ID: 'https://Acme.Example/',
        PASSKEY_RP_NAME: "'Acme, Inc.'",
        PASSKEY_ORIGINS: 'https://acme.example/, WWW.acme.example,',
        PASSKEY_TIMEOUT: '90,000',
        PASSKEY_CHALLENGE_LENGTH: ' 64',
        PASSKEY_CHALLENGE_TTL: '10 MIN',
      }),
    ).toEqual({
      enabled: true,
      secret,
      decoySecret: `${secret},d`,
      relyingParty: {
        id: 'acme.example',
        name: 'Acme, Inc.',
        origins: ['https://acme.example', 'https://www.acme.example'],
      },
      timeoutMs: 90_000,
      challengeLength: 64,
      challengeTtlMs: 600_000,
    });
  });

  it('leaves out what is unset or empty, so that it overrides nothing', () => {
    expect(
      Object.keys(
        passkeyOptionsFromEnv({ PASSKEY_TIMEOUT: ' ', PASSKEY_ORIGINS: 'localhost:3000' }),
      ),
    ).toEqual(['relyingParty']);
  });

  it.each([
    [' OFF ', false],
    ['0', false],
    ['on', {}],
    ['1', { perMinute: 1 }],
    ['1,000', { perMinute: 1000 }],
  ])('reads the rate limit %p', (value, rateLimit) => {
    expect(passkeyOptionsFromEnv({ PASSKEY_RATE_LIMIT: value }).rateLimit).toEqual(rateLimit);
  });

  it('reads an Android origin from a fingerprint or either base64', () => {
    const hash = Buffer.alloc(32, 0xfb);
    const origins = ['hex', 'base64', 'base64url'].map(
      (encoding) => `android:apk-key-hash:${hash.toString(encoding)}`,
    );
    expect(passkeyOptionsFromEnv({ PASSKEY_ORIGINS: origins.join() }).relyingParty.origins).toEqual(
      Array(3).fill(origins[2]),
    );
  });

  it("reads an extension's origin in any letter case, with or without a slash", () => {
    const PASSKEY_ORIGINS = '"Chrome-Extension://ABCdef/", moz-extension://0A1b-2c';
    expect(passkeyOptionsFromEnv({ PASSKEY_ORIGINS }).relyingParty.origins).toEqual([
      'chrome-extension://abcdef',
      'moz-extension://0a1b-2c',
    ]);
  });

  it('splits secrets at commas only where each part is one', () => {
    expect(passkeyOptionsFromEnv({ PASSKEY_SECRET: `${secret}1, ${secret}2` }).secret).toEqual([
      `${secret}1`,
      `${secret}2`,
    ]);
    expect(passkeyOptionsFromEnv({ PASSKEY_SECRET: `${secret},x` }).secret).toBe(`${secret},x`);
  });

  it.each([
    ['PASSKEY_ENABLED', 'maybe'],
    ['PASSKEY_DECOY_SECRET', 'short'],
    ['PASSKEY_TIMEOUT', '60.000'],
    ['PASSKEY_TIMEOUT', '-1'],
    ['PASSKEY_CHALLENGE_TTL', '5 moons'],
    ['PASSKEY_CHALLENGE_LENGTH', '8'],
    ['PASSKEY_ORIGINS', 'http://acme.example'],
    ['PASSKEY_RP_ID', '10.0.0.1'],
    ['PASSKEY_RATE_LIMIT', '5/hour'],
  ])('names %s when it is %s', (name, value) => {
    expect(() => passkeyOptionsFromEnv({ [name]: value })).toThrow(name);
  });
});
