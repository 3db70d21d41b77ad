import { createServer } from 'node:http';
import { PasskeyClient } from 'nestjs-passkey/browser';
import { useAccountSite } from '../../support/site.js';
import { android, ios } from './library-shapes.js';
import { startApp } from './runtime.js';

const FINGERPRINT = Buffer.alloc(32, 0xab);
const IOS = { origin: 'https://acme.example' };
const ANDROID = {
  origin: `android:apk-key-hash:${FINGERPRINT.toString('base64url')}`,
  clientData: { androidPackageName: 'example.acme.app' },
};
const bodiesSeen = [];
class RecordingPolicy {
  beforeAuthentication({ request }) {
    bodiesSeen.push(request.body);
  }
}

const site = useAccountSite({
  cookie: false,
  pages: false,
  policies: [RecordingPolicy],
  relyingParty: {
    id: 'acme.example',
    origins: [],
    iosApps: ['ABCDE12345.example.acme.app'],
    androidApps: [{ packageName: 'example.acme.app', fingerprints: [FINGERPRINT.toString('hex')] }],
  },
});

async function signedUp(library) {
  const [app, email] = [startApp(site.origin, library), site.newEmail()];
  await app.passkeys.signUp({ email });
  return { ...app, email };
}

describe.each([
  ['iOS', () => ios(IOS)],
  ['iOS with a security key', () => ios(IOS, { isSecurityKey: true })],
  ['Android', () => android(ANDROID)],
])('the React Native recipe on %s', (_system, newLibrary) => {
  it('signs up, signs in, confirms a request, stays signed in after a restart, and signs out', async () => {
    const library = newLibrary();
    const { passkeys, email, keychain } = await signedUp(library);
    await passkeys.logout();
    expect((await passkeys.login()).user.email).toBe(email);

    const restarted = startApp(site.origin, library, keychain).passkeys;
    const request = {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: '{"all":1}',
    };
    expect(await (await restarted.fetch('/wipe', request)).text()).toBe('Wiped');
    expect(await restarted.list()).toHaveLength(1);

    await restarted.logout();
    expect([keychain.size, await passkeys.isSignedIn()]).toEqual([0, false]);
  });
});

describe('the React Native recipe', () => {
  it.each([
    ['iOS', () => ios(IOS)],
    ['Android', () => android(ANDROID)],
  ])(
    'gives and gets PRF values as bytes on %s, and keeps them from the server',
    async (_system, newLibrary) => {
      const { passkeys } = await signedUp(newLibrary());
      const { prf } = await passkeys.login({
        prf: { first: Uint8Array.of(0, 1, 251, 255).subarray(1) },
      });
      expect(Object.keys(prf)).toEqual(['first']);
      expect([...prf.first]).toEqual([255, 251, 1]);
      expect(bodiesSeen.at(-1).clientExtensionResults.prf).toEqual({});
    },
  );

  it('signs in on iOS with a passkey that has a transport which the library does not know', async () => {
    const library = ios(IOS);
    const create = async (options) =>
      library.device.create(options, { transports: ['cable', 'internal'] });
    const { passkeys, email } = await signedUp({ ...library, create });
    expect((await passkeys.list())[0].transports).toContain('cable');
    expect((await passkeys.login({ email })).user.email).toBe(email);
  });

  it.each([
    [{ code: 'ERR_USER_CANCELLED', message: 'The operation could not be completed.' }, 'cancelled'],
    [
      { code: 'ERR_NOT_CONFIGURED', message: 'The operation could not be completed.' },
      'wrong_domain',
    ],
    [
      { code: 'ERR_PASSKEY_REQUEST_FAILED', message: 'The request failed.' },
      'authenticator_failed',
    ],
    [
      {
        code: 'ERR_UNKNOWN',
        message: '(com.apple.AuthenticationServices.AuthorizationError error 1006.)',
      },
      'already_registered',
    ],
    [
      {
        code: 'ERR_PASSKEY_REQUEST_FAILED',
        message: 'Application with identifier A.b is not associated with domain acme.example',
      },
      'wrong_domain',
    ],
    [{ name: 'NotSupportedError', message: 'Passkeys are missing.' }, 'unsupported'],
    [{ code: 'Passkey Get', message: 'UserCancelled' }, 'cancelled'],
    [{ code: 'Passkey Get', message: 'NoCredentials' }, 'cancelled'],
    [
      { code: 'Passkey Create', message: 'DomError: InvalidStateError - exists' },
      'already_registered',
    ],
  ])('explains the failure %j as %s', async (fields, code) => {
    const get = () => Promise.reject(Object.assign(new Error(), fields));
    await expect(startApp(site.origin, { get }).passkeys.login()).rejects.toMatchObject({ code });
  });

  it('resolves to undefined for what only a browser can do', async () => {
    const { passkeys } = await signedUp(ios(IOS));
    const calls = [
      passkeys.loginWithAutofill(),
      passkeys.loginImmediately(),
      passkeys.registerAutomatically(),
    ];
    expect(await Promise.all(calls)).toEqual([undefined, undefined, undefined]);
  });

  it('does not repeat a request that was aborted while the prompt was open', async () => {
    const library = ios(IOS);
    const get = (options) => (controller.abort(), library.get(options));
    const { passkeys, globals } = await signedUp({ ...library, get });
    const controller = new globals.AbortController();
    const response = passkeys.fetch('/wipe', { method: 'POST', signal: controller.signal });
    await expect(response).rejects.toMatchObject({ name: 'AbortError' });
  });

  it('gives another server no token, and does not sign a challenge that it sends after a redirect', async () => {
    const { body: options } = await site.post('verify/options');
    const tokens = [];
    const listen = (handler) =>
      new Promise((resolve) => {
        const server = createServer(handler).listen(0, '127.0.0.1', () => resolve(server));
      });
    const originOf = (server) => `http://127.0.0.1:${server.address().port}`;
    const other = await listen(({ headers }, response) => {
      tokens.push(headers.authorization);
      response.writeHead(403).end(JSON.stringify({ code: 'passkey_required', options }));
    });
    const own = await listen((_request, response) =>
      response.writeHead(302, { Location: originOf(other) }).end(),
    );
    try {
      const { passkeys } = startApp(originOf(own), {
        get: () => Promise.reject(new Error('A prompt')),
      });
      passkeys.token = 'secret';
      expect((await passkeys.fetch(originOf(other))).status).toBe(403);
      expect(tokens).toEqual([undefined]);
      expect((await passkeys.fetch('/moved')).status).toBe(403);
    } finally {
      for (const server of [own, other]) server.close().closeAllConnections();
    }
  });
});

describe('the option authenticator', () => {
  const loginWith = (get) =>
    new PasskeyClient({
      baseUrl: `${site.origin}/api/passkeys`,
      authenticator: { create: get, get },
    }).login();

  it.each([
    ['returns null', () => null, 'cancelled'],
    ['returns JSON as text', () => '{"id":"AA"}', 'authenticator_failed'],
    [
      "throws a browser's error",
      () => Promise.reject(new DOMException('', 'SecurityError')),
      'wrong_domain',
    ],
    ['throws what is no error', () => Promise.reject(undefined), 'authenticator_failed'],
  ])('gives a code if it %s', async (_what, get, code) => {
    await expect(loginWith(get)).rejects.toMatchObject({ name: 'PasskeyClientError', code });
  });

  it('must have both functions', () => {
    expect(() => new PasskeyClient({ authenticator: { get() {} } })).toThrow(
      'the functions create and get',
    );
  });
});
