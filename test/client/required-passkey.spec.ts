import { PasskeyService } from 'nestjs-passkey';
import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { jwt } from '../support/jwt.js';
import { useAccountSite } from '../support/site.js';

/** The app's own login, in a cookie. */
const cookieLogin = {
  canActivate(context) {
    const request = context.switchToHttp().getRequest();
    const [, token = ''] = /app=([^;]+)/.exec(request.headers.cookie ?? '') ?? [];
    return !!(request.user = jwt.decode(token));
  },
};

describeInChromium('a page that needs a passkey', (open) => {
  const site = useAccountSite({ authGuards: [cookieLogin] });
  const passkeys = () => site.nest.get(PasskeyService);
  const signIn = (page, { jwt: value }) =>
    page.context().addCookies([{ name: 'app', value, url: site.origin }]);

  async function arrive(person) {
    const browser = await open();
    await signIn(browser.page, person);
    await browser.page.goto(`${site.origin}/orders?page=2`);
    await browser.reaches('Create your passkey');
    return browser;
  }

  it('leads a signed-in user who has none to add one, and back', async () => {
    const person = await site.signUp();
    const { page, press, sees, reaches, device, problems } = await arrive(person);
    await page.getByText(person.email).waitFor();
    await expectAccessible(page, 'add-first');

    await device.decline();
    await press('Create a passkey');
    await sees('No passkey was created', 'alert');
    await device.decline(false);
    await press('Try again');
    await reaches('Your passkey is ready');
    await expectAccessible(page, 'add-first-done');
    await press('Continue with your passkey');
    await page.getByText('Your orders').waitFor();
    expect([page.url(), problems]).toEqual([`${site.origin}/orders?page=2`, []]);
    expect(await passkeys().list(person)).toHaveLength(1);
  });

  it('asks only to use the passkey after a reload between the two steps', async () => {
    const { page, press, reaches } = await arrive(await site.signUp());
    await press('Create a passkey');
    await reaches('Your passkey is ready');
    await page.reload();
    await reaches('Confirm it is you');
    await press('Continue with your passkey');
    await page.getByText('Your orders').waitFor();
  });

  it('sends a user whose passkeys are all disabled to recovery, and adds none', async () => {
    const person = await site.signUp();
    const token = await passkeys().createEnrollment(person);
    await site.register(person, { origin: site.origin }, { token });
    await passkeys().disableAll(person);
    const { press, sees, follow, reaches, device } = await arrive(person);
    await press('Create a passkey');
    await sees('none is enabled', 'alert');
    await follow('Recover your account');
    await reaches('Lost your passkey?');
    expect(await device.credentials()).toEqual([]);
  });

  it('adds no passkey to an account that another tab has signed in to since', async () => {
    const [person, other] = [await site.signUp(), await site.signUp()];
    const { page, press } = await arrive(person);
    await signIn(page, other);
    await press('Create a passkey');
    await page.getByText(other.email).waitFor();
    expect(await passkeys().list(other)).toEqual([]);
  });
});

describeInChromium("with sessionFromLogin and the app's own cookie, the pages", (open) => {
  const site = useAccountSite({
    authGuards: [cookieLogin],
    loginResponse(body, { user, session, response }) {
      response.cookie('app', jwt.sign({ id: user.id, passkey: session }));
      return body;
    },
    sessionFromLogin: (claims) => claims.passkey,
  });

  it('sign a user in, and again once their session has ended', async () => {
    const [{ page, press }, person] = [await open(), await site.signUp()];
    const token = await site.nest.get(PasskeyService).createEnrollment(person, { login: true });
    await page.goto(`${site.ui('enroll')}?return_to=/orders#token=${token}`);
    await press('Create a passkey');
    await press('Not now');
    await page.getByText('Your orders').waitFor();
    const [first, ...others] = await page.context().cookies();
    expect([first.name, others]).toEqual(['app', []]);

    await site.nest.get(PasskeyService).revokeSessions(person);
    await page.reload({ waitUntil: 'commit' });
    await page.getByText('Your orders').waitFor();
    expect((await page.context().cookies())[0].value).not.toBe(first.value);
  });
});
