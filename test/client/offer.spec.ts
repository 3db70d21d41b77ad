import { PasskeyService } from 'nestjs-passkey';
import { describeInChromium } from '../support/chromium.js';
import { useSite } from '../support/site.js';
import { afterPasswordLogin, PHONE, USB_KEY, withPasskeyElsewhere } from './offer-steps.js';

const DAY_MS = 86_400_000;

describeInChromium('the offer to add a passkey', (open) => {
  const site = useSite({ cookie: true, pages: true });
  const lenient = useSite({ stepUpToManage: false, maxPasskeys: 2 });
  const passkeysOf = ({ id }, app = site) => app.nest.get(PasskeyService).list(id);

  const signedIn = async ({ app = site, person = undefined, ...options } = {}) =>
    afterPasswordLogin(await open(options), app, person);

  describe('findPasskeyOffer', () => {
    it('decides without a prompt, and puts the passkey on this device and not on a key', async () => {
      const { page, person, hasOffer, addDevice } = await signedIn({ authenticator: USB_KEY });
      const builtIn = await addDevice();
      expect(await hasOffer()).toBe(true);
      expect(await page.evaluate('[offer.account, prompts]')).toEqual([person.email, []]);

      const { passkey } = await page.evaluate(() => offer.accept({ label: 'Laptop' }));
      expect(passkey).toMatchObject({ label: 'Laptop', transports: ['internal'] });
      expect(await page.evaluate('prompts')).toEqual(['platform']);
      expect([await builtIn.credentials(), await passkeysOf(person)]).toMatchObject([[{}], [{}]]);
    });

    it('has none without a built-in authenticator, WebAuthn, a user or a network', async () => {
      const { page, hasOffer, reload, addDevice } = await signedIn({ authenticator: USB_KEY });
      expect(await hasOffer()).toBe(false);
      await addDevice();
      expect(await hasOffer()).toBe(true);
      await page.context().setOffline(true);
      expect(await hasOffer()).toBe(false);
      await page.context().setOffline(false);
      await page.evaluate(() => delete window.PublicKeyCredential);
      expect(await hasOffer()).toBe(false);
      await reload({});
      expect(await hasOffer()).toBe(false);
    });

    it('has none, and opens no prompt, if the server asks for a step-up', async () => {
      const browser = await withPasskeyElsewhere(await signedIn({ authenticator: PHONE }));
      await browser.reload();
      expect([await browser.hasOffer(), await browser.page.evaluate('prompts')]).toEqual([
        false,
        [],
      ]);
    });

    it('ends the automatic request at "not now", and starts none afterwards', async () => {
      const { page, hasOffer } = await signedIn();
      await hasOffer();
      const signals = await page.evaluate(async () => {
        const given = [];
        navigator.credentials.create = ({ signal }) => {
          given.push(signal);
          setTimeout(offer.decline);
          return new Promise(() => undefined);
        };
        await client.registerAutomatically();
        await client.registerAutomatically();
        return given.map(({ aborted }) => aborted);
      });
      expect(signals).toEqual([true]);
    });

    it('has none at the limit of passkeys', async () => {
      const browser = await withPasskeyElsewhere(
        await signedIn({ app: lenient, authenticator: PHONE }),
      );
      expect(await browser.hasOffer()).toBe(true);
      await browser.device.send('clearCredentials');
      await browser.page.evaluate(() => client.register());
      expect(await browser.hasOffer()).toBe(false);
    });

    it('has none while the account has a passkey that was created or used on this device', async () => {
      const { page, person, hasOffer, reload } = await signedIn({ app: lenient });
      const { passkey } = await page.evaluate(() => client.register());
      await reload();
      expect(await hasOffer()).toBe(false);

      await page.evaluate(() => localStorage.clear());
      expect(await hasOffer()).toBe(true);
      await page.evaluate(() => client.login());
      await reload();
      expect(await hasOffer()).toBe(false);

      await page.evaluate((id) => client.remove(id), passkey.id);
      expect([await hasOffer(), await passkeysOf(person, lenient)]).toEqual([true, []]);
    });

    it('gives up on a server that does not answer', async () => {
      const { page, hasOffer } = await signedIn();
      await page.clock.install();
      const asked = new Promise((resolve) => page.route('**/register/options', resolve));
      const decided = hasOffer();
      await asked;
      await page.clock.fastForward(5000);
      expect(await decided).toBe(false);
    });

    it('remembers "not now" for 30 days, for that account alone, and stores no email', async () => {
      const { page, person, hasOffer, reload } = await signedIn();
      const now = Date.now();
      await page.clock.setFixedTime(now);
      await hasOffer();
      await page.evaluate(() => offer.decline());
      const stored = await page.evaluate(() => JSON.parse(localStorage['nestjs-passkey:offer']));
      expect(stored).toEqual([[expect.stringMatching(/^[\w-]{43}$/), now + 30 * DAY_MS]]);

      await reload(await site.signUp());
      expect(await hasOffer()).toBe(true);
      await reload(person);
      await page.clock.setFixedTime(now + 30 * DAY_MS - 1);
      expect(await hasOffer()).toBe(false);
      await page.clock.setFixedTime(now + 30 * DAY_MS);
      expect(await hasOffer()).toBe(true);

      await page.evaluate(() => offer.decline({ forMs: Infinity }));
      await page.clock.setFixedTime(now + 9000 * DAY_MS);
      expect(await hasOffer()).toBe(false);
    });

    it('keeps "not now" apart for two servers, even if they give the same user handle', async () => {
      const { page, person, hasOffer } = await signedIn();
      await page.route(`${site.url}/**`, async (route) => {
        const response = await route.fetch();
        await route.fulfill({ response, headers: { 'Access-Control-Allow-Origin': '*' } });
      });
      await hasOffer();
      await page.evaluate(
        ([baseUrl, token]) => {
          offer.decline();
          window.client = Object.assign(new lib.PasskeyClient({ baseUrl }), { token });
        },
        [`${site.url}/api/passkeys`, person.jwt],
      );
      expect(await hasOffer()).toBe(true);
    });

    it.each([
      ['blocked', `Object.defineProperty(window, 'localStorage', { get() { throw Error(); } }), 0`],
      ['full', `Storage.prototype.setItem = () => { throw Error(); }, 0`],
      ['not JSON', `localStorage['nestjs-passkey:offer'] = '{'`],
      ['of another shape', `localStorage['nestjs-passkey:offer'] = '[null, 7, [], [{}, "x"]]'`],
    ])('works with a storage that is %s', async (_, spoilStorage) => {
      const { page, hasOffer, problems } = await signedIn();
      await page.evaluate(spoilStorage);
      expect(await hasOffer()).toBe(true);
      await page.evaluate(() => offer.decline());
      expect(await page.evaluate(() => lib.findPasskeyOffer(client))).toBeUndefined();
      expect([await page.evaluate(() => codeOf(offer.accept())), problems]).toEqual(['ok', []]);
    });

    it('adds no passkey for someone who has signed in since the offer was made', async () => {
      const [{ page, hasOffer, device }, other] = [await signedIn(), await site.signUp()];
      await hasOffer();
      await page.evaluate((token) => (client.token = token), other.jwt);
      expect(await page.evaluate(() => codeOf(offer.accept()))).toBe('unauthenticated');
      expect([await device.credentials(), await passkeysOf(other)]).toEqual([[], []]);
    });

    it('adds none either if that user needs a step-up, and passes it', async () => {
      const [{ page, hasOffer }, other] = [await signedIn(), await site.signUp()];
      await hasOffer();
      await page.evaluate((token) => ((client.token = token), client.register()), other.jwt);
      expect(await page.evaluate(() => codeOf(offer.accept()))).toBe('unauthenticated');
    });

    it('names a wrong option, and reads a right one in any letter case', async () => {
      const { page, hasOffer } = await signedIn();
      await expect(hasOffer({ reason: 'phone' })).rejects.toThrow('"reason" must be "password" or');
      expect(await hasOffer({ reason: ' Other-Device ' })).toBe(true);
      for (const forMs of [NaN, -1, '5'])
        await expect(page.evaluate((ms) => offer.decline({ forMs: ms }), forMs)).rejects.toThrow(
          '"forMs" must be a number',
        );
    });
  });

  describe.each([
    ['attachment: cross-platform', { attachment: 'cross-platform' }, false],
    ['hints without this device', { hints: ['security-key'] }, false],
    ['an attestation policy', { attestation: { conveyance: 'direct' } }, false],
    ['only EdDSA', { algorithms: [-8] }, false],
    ['no route for options', { omitRoutes: ['POST /register/options'] }, false],
    ['no route for the list', { omitRoutes: ['GET /'] }, true],
    ['attachment: platform', { attachment: 'platform', hints: ['hybrid', 'client-device'] }, true],
  ])('with %s', (_, options, expected) => {
    const app = useSite(options);
    it(expected ? 'is made' : 'is not made', async () => {
      expect(await (await signedIn({ app })).hasOffer()).toBe(expected);
    });
  });

  describe('with allowDuplicates', () => {
    const app = useSite({ allowDuplicates: true, stepUpToManage: false });
    it('is not made on a device that has a passkey', async () => {
      const { page, hasOffer } = await signedIn({ app });
      await page.evaluate(() => client.register());
      expect(await hasOffer()).toBe(false);
    });
  });
});
