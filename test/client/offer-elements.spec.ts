import { PasskeyService } from 'nestjs-passkey';
import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { useSite } from '../support/site.js';
import {
  afterPasswordLogin,
  OFFER_TITLE,
  PHONE,
  USB_KEY,
  withPasskeyElsewhere,
} from './offer-steps.js';

class NoPasskeysForInterns {
  beforeRegistration({ user }) {
    return user.name === 'Intern' ? { refuse: 'Interns use a security key.' } : true;
  }
}

describeInChromium('the elements that offer to add a passkey', (open) => {
  const site = useSite({ cookie: true, pages: true, policies: [NoPasskeysForInterns] });
  const lenient = useSite({ stepUpToManage: false, maxPasskeys: 2 });
  const passkeysOf = ({ id }, app = site) => app.nest.get(PasskeyService).list(id);

  const signedIn = async ({ app = site, person = undefined, ...options } = {}) =>
    afterPasswordLogin(await open(options), app, person);

  const addElement = (page, name, attributes = {}) =>
    page.evaluate(
      ([tag, given]) => {
        const element = Object.assign(document.createElement(tag), { client });
        for (const [key, value] of Object.entries(given)) element.setAttribute(key, value);
        element.style.cssText = 'display: block; max-width: 24rem; padding: 1rem; border: solid';
        document.querySelector('main').append(element);
      },
      [name, attributes],
    );

  async function offered(options?, attributes?) {
    const browser = await signedIn(options);
    await addElement(browser.page, 'passkey-offer', attributes);
    await browser.reaches(OFFER_TITLE);
    return browser;
  }

  const ended = (page) => page.waitForFunction(() => events.join().includes('offer-end'));

  it('takes no room without an offer, also under the tag name of a subclass', async () => {
    const { page } = await signedIn();
    const display = await page.evaluate(() => {
      customElements.define('acme-offer', class extends customElements.get('passkey-offer') {});
      return getComputedStyle(document.body.appendChild(document.createElement('acme-offer')))
        .display;
    });
    expect(display).toBe('none');
  });

  describe('<passkey-offer>', () => {
    it('is closed by a logout', async () => {
      const { page } = await offered();
      await page.evaluate(() => client.logout());
      await ended(page);
      expect(await page.locator('passkey-offer').isVisible()).toBe(false);
    });

    it('stays open after a closed prompt, and ends once when the passkey is added', async () => {
      const { page, person, press, sees, reaches, device, events, problems } = await offered();
      await page.getByText('instead of your password').waitFor();
      await page.evaluate(() => {
        document.querySelector('main').prepend(document.createElement('h1'));
        document.querySelector('h1').append('Welcome');
      });
      await device.decline();
      await press('Add a passkey');
      await sees('No passkey was created', 'alert');
      await expectAccessible(page, 'offer-cancelled');
      await device.decline(false);
      await press('Add a passkey');
      await reaches('Your passkey is ready');
      expect(await events()).toEqual(['error cancelled', 'change added', 'offer-end added']);
      expect([await passkeysOf(person), problems]).toMatchObject([[{}], []]);
    });

    it('takes no room before it knows, after "not now", or the next time', async () => {
      const { page, press, reaches, events, reload } = await signedIn();
      const room = () => page.locator('passkey-offer').boundingBox();
      const asked = new Promise((resolve) => page.route('**/options', resolve, { times: 1 }));
      await addElement(page, 'passkey-offer');
      const route = await asked;
      expect(await room()).toBeNull();
      await route.continue();
      await reaches(OFFER_TITLE);
      expect(await page.evaluate('document.activeElement.localName')).toBe('body');
      await press('Not now');
      expect([await room(), await events()]).toEqual([null, ['offer-end declined']]);

      await reload();
      await addElement(page, 'passkey-offer');
      await ended(page);
      expect([await room(), await events()]).toEqual([null, ['offer-end not-shown']]);
    });

    it('goes to return-to when it is over, and at once if there is no offer', async () => {
      const { page, press, reload } = await offered({}, { 'return-to': '/?declined' });
      await press('Not now');
      await page.waitForURL('**/?declined');
      await reload();
      await addElement(page, 'passkey-offer', { 'return-to': '/?none' });
      await page.waitForURL('**/?none');
      expect(page.url()).toBe(`${site.origin}/?none`);
    });

    it('reports a wrong attribute, and lets the user go on', async () => {
      const { page, events, problems } = await signedIn();
      await addElement(page, 'passkey-offer', { reason: 'phone' });
      await ended(page);
      expect([await events(), problems]).toEqual([
        ['offer-end not-shown'],
        [expect.stringContaining('but it is "phone"')],
      ]);
    });

    it("shows a policy's refusal, and does not ask again", async () => {
      const person = await site.signUp({ name: 'Intern' });
      const { page, press, sees, events, hasOffer } = await offered({ person });
      await press('Add a passkey');
      await sees('Interns use a security key.', 'alert');
      expect(await page.getByRole('button').allTextContents()).toEqual(['Continue']);
      await press('Continue');
      expect(await events()).toEqual(['error policy_refused', 'offer-end declined']);
      expect([await hasOffer(), await passkeysOf(person)]).toEqual([false, []]);
    });

    it('ends well if the device has a passkey that the browser did not know of', async () => {
      const { page, press, events, hasOffer } = await signedIn({ app: lenient });
      await page.evaluate(() => client.register().then(() => localStorage.clear()));
      await addElement(page, 'passkey-offer');
      await press('Add a passkey');
      await page.getByText('This device already has a passkey').waitFor();
      expect([await events(), await hasOffer()]).toEqual([['offer-end added'], false]);
    });

    it('leaves registerAutomatically waiting until the user accepts', async () => {
      const { page, person, press, reaches } = await signedIn();
      await page.evaluate(() => {
        void client.registerAutomatically().then((result) => events.push(`automatic ${result}`));
      });
      await addElement(page, 'passkey-offer');
      await reaches(OFFER_TITLE);
      expect(await page.evaluate('events')).toEqual([]);
      await press('Add a passkey');
      await ended(page);
      expect(await page.evaluate('events')).toEqual([
        'automatic undefined',
        'change added',
        'offer-end added',
      ]);
      expect(await passkeysOf(person)).toHaveLength(1);
    });

    // Chromium's virtual authenticator completes no automatic registration. `register` ends in the same code.
    it('closes when the page adds a passkey in another way', async () => {
      const { page, reaches, events } = await offered();
      await page.evaluate(() => client.register());
      await reaches('Your passkey is ready');
      expect(await events()).toEqual(['offer-end added']);
      expect(await page.evaluate('document.activeElement.localName')).toBe('body');
    });

    it('does not appear if the page adds a passkey while it decides', async () => {
      const { page, events } = await signedIn();
      const asked = new Promise((resolve) => page.route('**/api/passkeys', resolve));
      await addElement(page, 'passkey-offer');
      await asked;
      expect(await page.evaluate(() => client.register().then(() => events))).toEqual([
        'offer-end not-shown',
      ]);
      expect([await page.locator('passkey-offer').isVisible(), await events()]).toEqual([
        false,
        ['offer-end not-shown'],
      ]);
    });

    it('starts again for another client, and shows nothing of the earlier account', async () => {
      const [{ page, press, events }, other] = [await offered(), await site.signUp()];
      await page.locator('passkey-offer').evaluate((element, token) => {
        element.client = Object.assign(new lib.PasskeyClient(), { token });
      }, other.jwt);
      await page.getByText(other.email).waitFor();
      await press('Add a passkey');
      await ended(page);
      expect(await events()).toEqual(['change added', 'offer-end added']);
      expect(await passkeysOf(other)).toHaveLength(1);
    });
  });

  describe('after a login', () => {
    const SIGN_IN = 'Sign in with a passkey';
    const owning = async (authenticator, app = site) =>
      withPasskeyElsewhere(await signedIn({ authenticator, app }));

    /** A virtual authenticator would answer the autofill request at once, before the test can act. */
    const withoutAutofill = (page) =>
      page.route('**/verify/options', (route) => route.abort(), { times: 1 });

    async function signInWithElement({ page, press }, attributes) {
      await withoutAutofill(page);
      const asked = page.waitForRequest('**/verify/options');
      await addElement(page, 'passkey-login', attributes);
      await asked;
      await press(SIGN_IN);
    }

    const loggedIn = (page) => page.waitForFunction(() => events.includes('login'));

    it('with a phone, the ready-made page adds a passkey to this device, and then goes on', async () => {
      const { page, person, press, reaches, focused, builtIn, problems } = await owning(PHONE);
      await page.goto(`${site.origin}/orders`, { waitUntil: 'commit' });
      await reaches(OFFER_TITLE);
      await page.getByText('a passkey from another device').waitFor();
      expect(await focused()).toBe(OFFER_TITLE);
      await expectAccessible(page, 'login-offer');
      await builtIn.touch(true);
      await press('Add a passkey');
      await page.getByText('Your orders').waitFor();
      expect([await builtIn.credentials(), problems]).toMatchObject([[{}], []]);
      expect(await passkeysOf(person)).toHaveLength(2);
    });

    it('with a phone, the login event waits for the answer, and "not now" holds', async () => {
      const browser = await owning(PHONE, lenient);
      const { page, press, reaches, sees, events, reload } = browser;
      await signInWithElement(browser, { 'offer-passkey': '' });
      await reaches(OFFER_TITLE);
      expect(await events()).toEqual([]);
      await press('Not now');
      await sees('You are signed in.');
      expect(await events()).toEqual(['offer-end declined', 'login']);

      await reload({});
      await signInWithElement(browser, { 'offer-passkey': '' });
      await loggedIn(page);
      expect(await events()).toEqual(['offer-end not-shown', 'login']);
    });

    it('with a phone, the page still hears of the login if it removes the open offer', async () => {
      const browser = await owning(PHONE);
      await signInWithElement(browser, { 'offer-passkey': '', 'return-to': '/orders' });
      await browser.reaches(OFFER_TITLE);
      const user = await browser.page.locator('passkey-login').evaluate(
        (element) =>
          new Promise((resolve) => {
            element.addEventListener('passkey-login', ({ detail }) => resolve(detail.user));
            element.remove();
          }),
      );
      expect([user.email, browser.page.url()]).toEqual([browser.person.email, `${site.origin}/`]);
    });

    it.each([
      ['a phone, without the attribute', PHONE, {}, ['login']],
      ['a phone, to verify', PHONE, { 'offer-passkey': '', verify: '' }, ['login']],
      ['a security key', USB_KEY, { 'offer-passkey': '' }, ['offer-end not-shown', 'login']],
    ])('with %s, there is no offer', async (_, authenticator, attributes, expected) => {
      const { page, press, events } = await owning(authenticator);
      await addElement(page, 'passkey-login', attributes);
      if ('verify' in attributes) await press('Continue with your passkey');
      await loggedIn(page);
      expect(await events()).toEqual(expected);
    });

    it("with this device's passkey, nothing is decided", async () => {
      const { page, events } = await signedIn();
      await page.evaluate(() => client.register());
      await addElement(page, 'passkey-login', { 'offer-passkey': '' });
      await loggedIn(page);
      expect(await events()).toEqual(['login']);
    });

    it('with a phone and a security key, the offer depends on which one was used', async () => {
      const { page, hasOffer, device: phone, addDevice } = await owning(PHONE, site);
      await page.evaluate(() => client.login());
      await phone.touch(false);
      const key = await addDevice(USB_KEY);
      await page.evaluate(() => client.register().then(() => client.login()));
      expect(await hasOffer({ reason: 'other-device' })).toBe(false);
      await key.touch(false);
      await phone.touch(true);
      await page.evaluate(() => client.login());
      expect(await hasOffer({ reason: 'other-device' })).toBe(true);
    });
  });

  describe.each([
    ['offerPasskey: false', { pages: { offerPasskey: false } }],
    ['no route to store a passkey', { pages: true, omitRoutes: ['post register/'] }],
  ])('with %s', (_, options) => {
    const app = useSite({ cookie: true, ...options });
    it('is left off the login page', async () => {
      const html = await (await fetch(`${app.origin}/api/passkeys/ui/login`)).text();
      expect(/<passkey-login[^>]*>/.exec(html)[0]).not.toContain('offer-passkey');
    });
  });
});
