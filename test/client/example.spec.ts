import { describeInChromium, expectAccessible, SECURITY_KEY } from '../support/chromium.js';
import { startExample } from '../support/example.js';
import { PASSWORD, signUp } from './example-steps.js';

describeInChromium('the example', (open) => {
  let example;
  beforeAll(async () => (example = await startExample()));
  afterAll(() => example?.stop());

  const signedUp = async ({ authenticator, url = example.url } = {}) =>
    signUp(await open({ authenticator }), url);

  it.each([
    ['a platform authenticator, from the autofill list', undefined],
    ['a U2F key, by email', SECURITY_KEY],
  ])(
    'signs up, adds a passkey, signs in and opens a guarded route: %s',
    async (_, authenticator) => {
      const { page, press, sees, email, addPasskey, problems } = await signedUp({ authenticator });
      await press('Show my profile');
      await sees('Add a passkey first');
      await addPasskey();

      const login = page.waitForResponse('**/api/passkeys/login');
      await press('Sign out');
      if (authenticator) {
        await page.getByLabel('Email (optional)').fill(email);
        await expectAccessible(page, 'example-welcome');
        await press('Sign in with a passkey');
      }
      expect((await login).status()).toBe(200);
      await press('Show my profile');
      await sees(`Test user, ${email}`);
      expect(problems).toEqual([]);
    },
  );

  it('opens the vault and confirms a transfer after a password login, unless the prompt is closed', async () => {
    const { page, press, sees, fill, email, device, addPasskey } = await signedUp();
    await addPasskey();
    await device.touch(false);
    await press('Sign out');
    await page.getByText('Use a password').click();
    await fill('#password', { Email: email, Password: PASSWORD });
    await press('Sign in with a password');
    await sees('Never used', 'listitem');
    await device.touch(true);

    await press('Open the vault');
    await sees('The vault is open, Test user.');
    await fill('#transfer', { Payee: '<b>Savings', Amount: '25' });
    await press('Confirm and send');
    await sees('Sent 25.00 to <b>Savings.');
    await device.decline();
    await press('Confirm and send');
    await sees('No passkey was used');
    expect(await page.locator('b').count()).toBe(0);
  });

  it('offers a passkey after a password login, and lists it once it is added', async () => {
    const { page, press, sees, reaches, fill, email, problems } = await signedUp();
    await press('Sign out');
    await page.getByText('Use a password').click();
    await fill('#password', { Email: email, Password: PASSWORD });
    await press('Sign in with a password');
    await reaches('Sign in faster next time');
    await expectAccessible(page, 'example-offer');
    await page.locator('passkey-offer').getByRole('button', { name: 'Add a passkey' }).click();
    await sees('Never used', 'listitem');
    expect(problems).toEqual([]);
  });

  it('fills the checkout form with what was saved, around what was typed', async () => {
    const { page, press, sees, fill, email, addPasskey } = await signedUp();
    await addPasskey();
    await press('Fill in with my passkey');
    await sees('Filled in');
    await fill('#checkout', { Address: '1 Example Road\nExampleton', Phone: '555 0100' });
    await page.getByLabel('Payment').selectOption('PayPal');
    await page.getByLabel('Save these details').check();
    await press('Place order');
    await sees('Order placed');

    await page.reload();
    await fill('#checkout', { Phone: '555 0199' });
    await press('Fill in with my passkey');
    await sees('Filled in');
    expect(
      await page.locator('#checkout').evaluate((form) => Object.fromEntries(new FormData(form))),
    ).toEqual({
      name: 'Test user',
      email,
      address: '1 Example Road\nExampleton',
      phone: '555 0199',
      payment: 'PayPal',
    });
    await press('Open the vault');
    await sees('The vault is open');
    await fill('#transfer', { Payee: 'Savings', Amount: '25' });
    await press('Confirm and send');
    await sees('Sent');
    await expectAccessible(page, 'example-account');
  });

  it('leaves the checkout form usable without WebAuthn', async () => {
    const { page, press, sees, fill, email } = await signedUp();
    await page.evaluate(() => delete window.PublicKeyCredential);
    await press('Fill in with my passkey');
    await sees('nothing to fill in');
    await fill('#checkout', { Name: 'Test user', Email: email, Address: '1 Example Road' });
    await page.getByLabel('Payment').selectOption('Card');
    await press('Place order');
    await sees('Order placed');
    expect(await page.locator('#checkout output').textContent()).toBe(
      'Order placed, paying by Card.',
    );
  });

  it('signs a person up by mail, and lets them back in by a link that works once', async () => {
    const { page, press, sees, device, problems } = await open();
    const email = 'passwordless@acme.example';
    const openLinkIn = async (subject) => {
      const [, link] = await example.printed(
        new RegExp(`Subject: ${subject}.*?(http\\S+#token=[\\w-]+)`, 's'),
      );
      await page.goto(link);
      await page.getByText(email).waitFor();
      await expectAccessible(page, 'example-enroll');
      await press('Create a passkey');
      await press('Not now');
      await sees('Used for this session', 'listitem');
      return link;
    };
    await page.goto(example.url);
    await page.locator('passkey-signup').getByLabel('Email', { exact: true }).fill(email);
    await press('Create account');
    await openLinkIn('Finish creating');

    await device.send('clearCredentials');
    await page.locator('#sign-out button').click();
    await page.getByText('I lost my passkey').click();
    await page.locator('passkey-recover').getByLabel('Email', { exact: true }).fill(email);
    await press('Send me a link');
    const link = await openLinkIn('Get back into');
    await page.getByText('Disabled', { exact: true }).waitFor();

    await page.goto(link);
    await page.getByRole('heading', { name: 'This link no longer works' }).waitFor();
    expect(problems).toEqual([]);
  });

  it('says so when the server is down', async () => {
    const doomed = await startExample();
    const { page, sees } = await signedUp({ url: doomed.url });
    await page
      .getByText('no passkeys yet')
      .waitFor()
      .finally(() => doomed.stop('SIGKILL'));
    await page.locator('passkey-manager').getByRole('button', { name: 'Add a passkey' }).click();
    await sees('cannot be reached', 'alert');
    expect(await page.getByRole('listitem').count()).toBe(0);
  });
});
