import { bodyOf } from '../support/client.js';
import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { startExample } from '../support/example.js';
import { PASSWORD } from './example-steps.js';

describeInChromium("the example's mailed links", (open) => {
  let example;
  beforeAll(async () => (example = await startExample()));
  afterAll(() => example?.stop());

  async function signUpLinkFor(email) {
    bodyOf(await example.post('signup', { email }), 202);
    const pattern = new RegExp(`To: ${email}.*?(http\\S+#token=[\\w-]+)`, 's');
    return new URL((await example.printed(pattern))[1]);
  }

  it.each([
    ['today', 'new@acme.example', (link) => link.href],
    ['by release 0.2.0', 'old@acme.example', (link) => `${link.origin}/${link.hash}`],
  ])('survive a reload at each step, as mailed %s', async (_, email, addressOf) => {
    const { page, press, sees, reaches, problems } = await open();
    await page.goto(addressOf(await signUpLinkFor(email)));
    await page.getByText(email).waitFor();
    expect(page.url()).not.toContain('token');
    await page.reload();
    await press('Create a passkey');
    await page.getByRole('button', { name: 'Not now' }).waitFor();
    await page.reload();
    await press('Not now');
    await reaches('Vault');
    await press('Show my profile');
    await sees(email);
    expect(problems).toEqual([]);
  });

  it('lead on to recovery if the email has got an account meanwhile', async () => {
    const { page, press, reaches } = await open();
    const email = 'twice@acme.example';
    await page.goto((await signUpLinkFor(email)).href);
    await page.getByText(email).waitFor();
    bodyOf(await example.post('/auth/signup', { name: 'Test user', email, password: PASSWORD }));
    await press('Create a passkey');
    await reaches('You already have an account');
    await expectAccessible(page, 'example-account-exists');
    expect(await page.locator('passkey-enroll').getByRole('link').count()).toBe(2);
    await page.locator('passkey-enroll').getByRole('link').last().click();
    await page.getByRole('button', { name: 'Send me a link' }).waitFor();
  });
});
