import { describeInChromium, launchChromium, openPage } from '../support/chromium.js';
import { startExample } from '../support/example.js';

describeInChromium('the example page', () => {
  let example, browser;
  beforeAll(async () => {
    [example, browser] = await Promise.all([startExample(), launchChromium()]);
  });
  afterAll(() => Promise.all([browser?.close(), example?.stop()]));

  it.each([
    ['a platform authenticator, with no name', {}, ''],
    [
      'a U2F key, by email',
      {
        protocol: 'u2f',
        transport: 'usb',
        hasResidentKey: false,
        hasUserVerification: false,
        isUserVerified: false,
      },
      'u2f@acme.example',
    ],
  ])(
    'signs up, adds a passkey, signs in and opens a guarded route: %s',
    async (_, device, typed) => {
      const { page, addAuthenticator } = await openPage(browser);
      await addAuthenticator(device);
      const press = async (name, outcome) => {
        await page.getByRole('button', { name, exact: true }).click();
        await page.getByRole('status').filter({ hasText: outcome }).waitFor();
      };
      const email = typed || 'platform@acme.example';
      await page.goto(example.url);
      await page.getByLabel('Name').fill('Test user');
      await page.getByLabel('Email').fill(email);
      await page.getByLabel('Password').fill('a long password');
      await press('Sign up', 'Signed up');
      await press('Open /me', 'needs a passkey');
      await press('Add a passkey', 'Passkey added');
      await page.reload();
      await page.getByLabel('Email').fill(typed);
      await press('Sign in with a passkey', 'Signed in');
      await press('Open /me', email);
      expect(JSON.parse(await page.getByRole('status').textContent())).toMatchObject({
        name: 'Test user',
        email,
      });
    },
  );
});
