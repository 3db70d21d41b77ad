import { ar } from '../../src/client/languages/ar.js';
import { de } from '../../src/client/languages/de.js';
import { BROWSER_TEXT } from '../../src/nest/routes/generated/browser-text.js';
import { BUILT_IN_TEXT } from '../support/server-text.js';
import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { useAccountSite } from '../support/site.js';

const CODES = Object.keys(BUILT_IN_TEXT);
const textOf = (code) => JSON.parse(BROWSER_TEXT[code]);

/** Returns the characters of `text` in the order in which the element shows them, from left to right. */
const shownOrder = (locator, text) =>
  locator.evaluate((element, text) => {
    const node = [...element.childNodes].find((child) => child.textContent.includes(text));
    const leftOf = (index) => {
      const range = new Range();
      range.setStart(node, node.data.indexOf(text) + index);
      range.setEnd(node, range.startOffset + 1);
      return range.getBoundingClientRect().left;
    };
    return text
      .split('')
      .map((character, index) => ({ character, left: leftOf(index) }))
      .sort((a, b) => a.left - b.left)
      .map(({ character }) => character)
      .join('');
  }, text);

class RefusingPolicy {
  beforeRegistration({ user }) {
    return !user.email.startsWith('refused');
  }
}

describeInChromium("the pages with pages.lang: 'auto'", (open) => {
  const site = useAccountSite({
    pages: { name: 'Acme', lang: 'auto' },
    policies: [RefusingPolicy],
  });

  async function submitSignUp({ page, fill, press }, text, email) {
    await page.goto(site.ui('signup?return_to=/api/passkeys/ui/manage'));
    await fill(text.accountEmail, email);
    await press(text.createAccount);
  }

  async function openAccountPage(locale) {
    // A passkey from an unknown browser gets the plain label, which the page translates.
    const browser = await open({ locale, userAgent: 'Unknown' });
    const text = textOf(locale);
    await submitSignUp(browser, text, site.newEmail());
    await browser.press(text.skip);
    await browser.sees(text.thisDevice, 'listitem');
    return browser;
  }

  it.each(['en', 'ko'])("load the browser's language %s, and no other", async (locale) => {
    const { page, problems } = await open({ locale });
    const bodies = [];
    page.on('requestfinished', (request) =>
      bodies.push(request.response().then((response) => response.text())),
    );
    await page.goto(site.ui('signup'));
    await page.getByText(textOf(locale).signUpIntro).waitFor();
    const fetched = (await Promise.all(bodies)).join();
    expect(CODES.filter((code) => fetched.includes(textOf(code).signUpIntro))).toEqual([locale]);
    expect(problems).toEqual([]);
  });

  it("run from right to left in Arabic, and keep a user's text in its order", async () => {
    // Without isolation, the digits would move to the other end of the email, and so would the label's "!".
    const [email, label] = ['1.2-a@example.com', '2nd key (USB)!'];
    const browser = await open({ locale: 'ar', userAgent: 'Unknown' });
    const { page, press, sees } = browser;
    await submitSignUp(browser, ar, email);
    await press(ar.createCodes);
    const code = page.locator('code').first();
    expect(await shownOrder(code, await code.textContent())).toBe(await code.textContent());

    await press(ar.codesSaved);
    await sees(ar.thisDevice, 'listitem');
    expect(await shownOrder(page.getByText(email), email)).toBe(email);
    const sessions = page.locator('passkey-sessions');
    await site.dataSource.query("UPDATE passkey_session_details SET ip = '::1', user_agent = ''");
    await sessions.evaluate((element) => element.refresh());
    expect(await sessions.locator('bdi:dir(rtl)').count()).toBe(1);
    expect(await shownOrder(sessions.getByText('::1'), '::1')).toBe('::1');
    const row = page.locator('passkey-manager li');
    const icon = await row.locator('[part=icon]').boundingBox();
    expect(icon.x).toBeGreaterThan((await row.locator('strong').boundingBox()).x);

    await press(`${ar.rename}: ${ar.defaultLabel}`);
    await row.locator('input').fill(label);
    await press(ar.save);
    await sees(ar.saved);
    expect(await shownOrder(row.locator('bdi'), label)).toBe(label);
    await browser.device.touch(false);
    await browser.addDevice({ transport: 'usb' });
    await press(ar.add);
    await sees(ar.added);
    await press(`${ar.delete}: ${label}`);
    expect(await shownOrder(row.locator('form p'), label)).toBe(label);
    await expectAccessible(page, 'ar-manage');
  }, 120_000);

  it.each([
    ['ja', /追加：20\d\d\/\d\d\/\d\d/],
    ['ru', /Добавлен \d+ [а-я.]+ 20\d\d/],
  ])(
    "show a passkey's name and date in %s, and fit on a phone",
    async (locale, date) => {
      const { page } = await openAccountPage(locale);
      const row = page.locator('passkey-manager li');
      expect(await row.locator('strong').textContent()).toBe(textOf(locale).defaultLabel);
      expect(await row.textContent()).toMatch(date);
      await expectAccessible(page, `${locale}-manage`);
    },
    60_000,
  );

  it.each([
    ['not an email', de.emailInvalid],
    ['refused@example.com', de.refused],
  ])("translate the server's refusal of %j", async (email, message) => {
    const browser = await open({ locale: 'de' });
    await submitSignUp(browser, de, email);
    await browser.sees(message, 'alert');
    expect(await site.userOf(email)).toBeNull();
  });

  it("translate the refusal of a passkey's name, unless the app has its own text for it", async () => {
    const { page, press, sees } = await openAccountPage('de');
    await press(`${de.rename}: Passkey`);
    await page.locator('passkey-manager input').fill('x'.repeat(256));
    for (const [text, message] of [
      [{}, de.nameInvalid],
      [{ validation_failed: 'Så går det inte.' }, 'Så går det inte.'],
      [ar, ar.nameInvalid],
    ]) {
      await page
        .locator('passkey-manager')
        .evaluate((element, text) => (element.text = text), text);
      await page.locator('passkey-manager input').press('Enter');
      await sees(message, 'alert');
    }
  });
});
