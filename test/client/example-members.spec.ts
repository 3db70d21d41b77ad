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
    await press('Create account');
    await page.goto((await example.printed(/http\S+#token=[\w-]+/))[0]);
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
});
