import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { startExample } from '../support/example.js';

describeInChromium("the example's ready-made pages", (open) => {
  let example;
  beforeAll(async () => (example = await startExample()));
  afterAll(() => example?.stop());

  it('lead from the first screen through a sign-up to a guarded page, and back', async () => {
    const { page, follow, press, fill, reaches, device, problems } = await open();
    await page.goto(example.url);
    await follow('Try the ready-made pages');
    await page.waitForURL('**/members/passkeys/ui/login?*');
    await expectAccessible(page, 'example-members-login');
    await page.locator('a[href*="ui/signup"]').click();
    await fill('Email', 'member@acme.example');
    await page.getByRole('checkbox').check();
    await press('Create account');
    await fill('Code from the email', (await example.printed(/^\w{5}-\w{5}/m))[0]);
    await press('Create a passkey');
    await press('Not now');
    await reaches("Members' area");
    await expectAccessible(page, 'example-members');

    await follow('Manage your passkeys and sessions');
    await page.getByText('Used for this session').waitFor();
    await expectAccessible(page, 'example-members-manage');
    await device.touch(false);
    await press('Sign out');
    await reaches('New here?');
    expect((await page.request.get(`${example.url}/members`)).status()).toBe(401);
    expect(problems).toEqual([]);
  });

  it("the first screen's elements change the email and delete the account", async () => {
    const { page, press, fill, reaches, sees, device, problems } = await open();
    await device.touch(false);
    await page.goto(example.url);
    await page
      .locator('passkey-signup')
      .getByLabel('Email', { exact: true })
      .fill('old@acme.example');
    await press('Create account');
    const [, code] = await example.printed(/old@acme[^]*?^(\w{5}-\w{5})/m);
    await fill('Code from the email', code);
    await page.route('**/register/options', (route) =>
      device.touch(true).then(() => route.continue()),
    );
    await press('Create a passkey');
    await press('Change email address');
    await fill('New email address', 'new@acme.example');
    await press('Send me a link');
    await page.goto((await example.printed(/http\S+confirm-email.html#token=[\w-]+/))[0]);
    await press('Confirm new address');
    await reaches('Your email address has changed');
    await expectAccessible(page, 'example-email-changed');

    await page.getByRole('link', { name: 'Continue' }).click();
    await press('Delete my account');
    await page.getByText('Delete the account new@acme.example?').waitFor();
    await expectAccessible(page, 'example-delete');
    await device.touch(false);
    await press('Delete account now');
    await sees('Your account has been deleted', 'alert');
    expect(problems).toEqual([]);
  });
});
