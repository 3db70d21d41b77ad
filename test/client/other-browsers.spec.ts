import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { until } from '../support/load.js';
import { loadClient, useSite } from '../support/site.js';

// Scripts in Chromium imitate other browsers and extensions. What they return and throw follows the sources:
// Bitwarden's fido2-page-script.ts and fido2-client.service.ts, KeePassXC-Browser's content/passkeys.js,
// Firefox's dom/webauthn/, and WebKit's AuthenticatorCoordinator.cpp.

const NOT_ALLOWED = 'The operation either timed out or was not allowed.';
const both = (code) => [code, code];

/** The third entry has the codes for `create` and for `get`. Bitwarden's errors are no `DOMException`. */
const FAILURES = [
  ['Bitwarden: cancelled', ['Error', NOT_ALLOWED], both('cancelled')],
  [
    'Bitwarden: wrong domain',
    ['Error', "'rp.id' cannot be used with the current origin"],
    both('wrong_domain'),
  ],
  ['Bitwarden: no https', ['Error', "'origin' is not a valid https origin"], both('wrong_domain')],
  [
    'Bitwarden: algorithm',
    ['Error', 'No supported key algorithms were found'],
    both('unsupported'),
  ],
  ['Bitwarden: iframe', ['Error', "Invalid 'sameOriginWithAncestors' value"], both('unsupported')],
  ['KeePassXC: cancelled or locked', null, both('cancelled')],
  [
    'KeePassXC: excluded',
    ['NotAllowedError', 'Credential is excluded.'],
    ['already_registered', 'cancelled'],
  ],
  [
    'KeePassXC: wrong domain',
    ['18', 'Origin und RP-ID stimmen nicht überein.'],
    both('wrong_domain'),
  ],
  ['KeePassXC: algorithm', ['9', 'No supported algorithms were provided.'], both('unsupported')],
  [
    'Firefox: excluded, or a failure on Windows',
    [
      'InvalidStateError',
      'An attempt was made to use an object that is not, or is no longer, usable',
    ],
    ['already_registered', 'authenticator_failed'],
  ],
  [
    'Firefox: a failure on macOS',
    ['ConstraintError', 'A mutation operation in the transaction failed.'],
    ['unsupported', 'authenticator_failed'],
  ],
  ['Firefox: timeout on Android', ['TimeoutError', 'The operation timed out.'], both('cancelled')],
  ['Firefox: wrong domain', ['SecurityError', 'The operation is insecure.'], both('wrong_domain')],
  ['WebKit: cancelled', ['NotAllowedError', ''], both('cancelled')],
  ['WebKit: no focus', ['NotAllowedError', 'The document is not focused.'], both('cancelled')],
  [
    'WebKit: iframe',
    ['NotAllowedError', 'The origin of the document is not the same as its ancestors.'],
    both('unsupported'),
  ],
  ['WebKit: no support', ['NotSupportedError', 'Not implemented.'], both('unsupported')],
];

describeInChromium('in other browsers, and with extensions', (open) => {
  const site = useSite({ cookie: true, pages: true });

  async function enrolled(initScript?, options?) {
    const [browser, person] = [await open(), await site.signUp()];
    if (initScript) await browser.page.addInitScript(initScript);
    await loadClient(browser.page, site.origin, { token: person.jwt, ...options });
    const { passkey } = await browser.page.evaluate(() => client.register());
    const requests = [];
    browser.page.on('request', (request) => requests.push(new URL(request.url()).pathname));
    return { ...browser, person, passkey, requests, run: browser.page.evaluate.bind(browser.page) };
  }

  /** From now on, `get` ignores its signal, and is answered only when the page calls `approve`. */
  function holdPrompts() {
    const get = navigator.credentials.get.bind(navigator.credentials);
    window.prompted = new Promise((resolve) => {
      navigator.credentials.get = ({ publicKey }) =>
        new Promise((answer) => {
          window.approve = () => get({ publicKey }).then(answer);
          resolve();
        });
    });
  }

  it('gives each failure its code', async () => {
    const { page } = await open();
    await loadClient(page, site.origin, { token: (await site.signUp()).jwt });
    const codes = await page.evaluate(async (failures) => {
      const found = [];
      for (const [source, failure] of failures) {
        navigator.credentials.create = navigator.credentials.get = async () => {
          if (!failure) return null;
          const [name, message] = failure;
          throw name === 'Error' ? new Error(message) : new DOMException(message, name);
        };
        found.push([source, [await codeOf(client.register()), await codeOf(client.login())]]);
      }
      return found;
    }, FAILURES);
    expect(codes).toEqual(FAILURES.map(([source, , expected]) => [source, expected]));
  });

  it("takes an extension's credential, which inherits methods that throw", async () => {
    const { run, person } = await enrolled(() => {
      const imitate = (real, fields, changes) =>
        Object.setPrototypeOf(
          { ...Object.fromEntries(fields.map((field) => [field, real[field]])), ...changes },
          Object.getPrototypeOf(real),
        );
      for (const method of ['create', 'get']) {
        const ask = navigator.credentials[method].bind(navigator.credentials);
        navigator.credentials[method] = async (request) => {
          const real = await ask(request);
          const fields = [
            'clientDataJSON',
            'attestationObject',
            'authenticatorData',
            'signature',
            'userHandle',
          ];
          const response = imitate(real.response, fields);
          return imitate(real, ['id', 'rawId', 'type', 'authenticatorAttachment'], { response });
        };
      }
    });
    expect((await run(() => client.login())).user.id).toBe(person.id);
  });

  it('signs in and deletes although no signal ever returns, and still sends each', async () => {
    const { run, passkey } = await enrolled(
      () => {
        window.sent = [];
        for (const name of ['UnknownCredential', 'AllAcceptedCredentials', 'CurrentUserDetails'])
          PublicKeyCredential[`signal${name}`] = () => new Promise(() => window.sent.push(name));
      },
      { signals: true },
    );
    await run(() => client.login());
    await until(() => run(() => window.sent.length === 2));
    await run((id) => client.remove(id), passkey.id);
    expect(await run(() => codeOf(client.login()))).toBe('unknown_credential');
    expect(new Set(await run(() => window.sent)).size).toBe(3);
  });

  it('signs in and deletes although the request for signals hangs', async () => {
    const { page, run, passkey } = await enrolled(undefined, {
      signals: true,
      timeoutMs: 3_600_000,
    });
    await page.route('**/signals', () => undefined);
    expect(
      await run((id) => codeOf(client.login().then(() => client.remove(id))), passkey.id),
    ).toBe('ok');
  });

  it.each([
    [
      'turns autofill off',
      () => (PublicKeyCredential.isConditionalMediationAvailable = async () => false),
    ],
    ['resolves with nothing', () => (navigator.credentials.get = async () => undefined)],
    ['throws', () => (navigator.credentials.get = () => Promise.reject(new Error('Locked')))],
  ])('the login page shows no error if an extension %s', async (_, initScript) => {
    const { page } = await open();
    await page.addInitScript(initScript);
    await page.goto(`${site.origin}/api/passkeys/ui/login`);
    await page.getByLabel('Email (optional)').click();
    const result = await page
      .locator('passkey-login')
      .evaluate((element) => element.client.loginWithAutofill());
    expect([result, await page.getByRole('alert').textContent()]).toEqual([undefined, '']);
  });

  it.each([
    [
      'a request',
      (signal) => client.fetch('/vault', { signal }).catch(({ name }) => name),
      'AbortError',
    ],
    ['autofill', (signal) => client.loginWithAutofill({ signal }), undefined],
  ])('aborts %s at once, and a late approval sends nothing', async (_, start, expected) => {
    const { run, requests } = await enrolled();
    await run(holdPrompts);
    const result = await run(`(async () => {
      const controller = new AbortController();
      const work = (${start})(controller.signal);
      await prompted;
      controller.abort();
      return work;
    })()`);
    await run(() => window.approve().then(() => client.isSignedIn()));
    expect([result, requests.filter((path) => /\/(verify|login)$/.test(path))]).toEqual([
      expected,
      [],
    ]);
  });

  it("aborts a request at once while it waits for another request's prompt", async () => {
    const { run } = await enrolled();
    await run(holdPrompts);
    const name = await run(async () => {
      void client.fetch('/vault');
      await window.prompted;
      return client.fetch('/vault', { signal: AbortSignal.timeout(500) }).catch(({ name }) => name);
    });
    expect(name).toBe('TimeoutError');
  });

  it('lets clients with authenticators of their own prompt side by side', async () => {
    const { run } = await enrolled();
    const codes = await run(() => {
      const get = () => new Promise((_, reject) => setTimeout(reject, 500, new Error('Broken')));
      const login = () => new lib.PasskeyClient({ authenticator: { get, create: get } }).login();
      return Promise.all([codeOf(login()), codeOf(login())]);
    });
    expect(codes).toEqual(['authenticator_failed', 'authenticator_failed']);
  });

  it('loses no abort, at whichever step of starting autofill it comes', async () => {
    const { run, device } = await enrolled();
    await device.touch(false);
    const results = await run(async () => {
      const found = [];
      for (const [owner, method] of [
        [PublicKeyCredential, 'isConditionalMediationAvailable'],
        [window, 'fetch'],
        [navigator.credentials, 'get'],
      ]) {
        const [real, controller] = [owner[method], new AbortController()];
        owner[method] = (...values) => (controller.abort(), real.apply(owner, values));
        found.push(await client.loginWithAutofill({ signal: controller.signal }));
        owner[method] = real;
      }
      return found;
    });
    expect(results).toEqual([undefined, undefined, undefined]);
  });

  it('lets no background request close an open prompt', async () => {
    const { run, person } = await enrolled();
    await run(holdPrompts);
    const { user } = await run(async () => {
      const login = client.login();
      await window.prompted;
      await client.loginWithAutofill();
      await window.approve();
      return login;
    });
    expect(user.id).toBe(person.id);
  });

  it('styles the pages where a style sheet cannot be constructed, as in Safari 16', async () => {
    const { page, problems } = await open();
    await page.addInitScript(() => {
      delete ShadowRoot.prototype.adoptedStyleSheets;
      window.CSSStyleSheet = function () {
        throw new TypeError('Illegal constructor');
      };
    });
    await page.goto(`${site.origin}/api/passkeys/ui/login`);
    const radius = await page
      .getByRole('button')
      .evaluate((button) => getComputedStyle(button).borderRadius);
    await loadClient(page, site.origin);
    const isOfferHidden = await page.evaluate(
      () =>
        getComputedStyle(document.body.appendChild(document.createElement('passkey-offer')))
          .display === 'none',
    );
    expect([radius, isOfferHidden, problems]).toEqual(['8px', true, []]);
  });

  it('has readable buttons without light-dark(), and no look-behind, which Safari 16 cannot parse', async () => {
    const { page } = await open();
    const { body: script } = await site.get('client.js');
    expect(script).not.toMatch(/\(\?<[=!]/);
    await page.route('**/client.js', (route) =>
      route.fulfill({
        contentType: 'text/javascript',
        body: script.replaceAll('light-dark(', 'unknown('),
      }),
    );
    await loadClient(page, site.origin);
    await page.evaluate(() => {
      document.documentElement.style.cssText = 'color-scheme: light dark; background: Canvas';
      document.querySelector('main').innerHTML = '<h1>Sign in</h1><passkey-login></passkey-login>';
    });
    await page.getByRole('button').waitFor();
    await expectAccessible(page, 'login-without-light-dark');
  });

  it('gives immediate mediation no signal', async () => {
    const { run } = await enrolled();
    const fields = await run(async () => {
      let request;
      navigator.credentials.get = async (given) => void (request = given);
      await client.loginImmediately();
      return Object.keys(request);
    });
    expect(fields).toEqual(['publicKey', 'uiMode']);
  });
});
