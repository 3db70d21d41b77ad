import { describeInChromium } from '../support/chromium.js';
import { advanceClock } from '../support/clock.js';
import { loadClient, useSite } from '../support/site.js';

describeInChromium("the client's token storage in a browser", (open) => {
  const site = useSite();

  /** A page whose client has signed in with a passkey. */
  async function signedIn(tokenStorage?) {
    const [browser, person] = [await open(), await site.signUp()];
    const load = (page = browser.page, options?) =>
      loadClient(page, site.origin, { tokenStorage, ...options }).then(() => page);
    await load(browser.page, { token: person.jwt });
    const { token } = await browser.page.evaluate(() =>
      client.register().then(() => client.login()),
    );
    const openTab = async () => load(await browser.page.context().newPage());
    return { ...browser, person, token, load, openTab };
  }
  const stateOf = (page) => page.evaluate(async () => [client.token, await client.isSignedIn()]);
  const allStored = (page) =>
    page.evaluate(() => JSON.stringify([{ ...localStorage }, { ...sessionStorage }]));

  it('is memory by default, which a reload empties', async () => {
    const { page, token, load } = await signedIn();
    expect(await stateOf(page)).toEqual([token, true]);
    expect(await allStored(page)).not.toContain(token);
    expect(await stateOf(await load())).toEqual([undefined, false]);
  });

  it.each([
    ['session', false],
    ['local', true],
  ])(
    'keeps the token in %s storage until the logout; other tabs have it: %s',
    async (area, isShared) => {
      const { page, token, load, openTab } = await signedIn(area);
      expect(await stateOf(await load())).toEqual([token, true]);
      expect(await stateOf(await openTab())).toEqual([isShared ? token : undefined, isShared]);
      const key = `nestjs-passkey:token:${site.origin}/api/passkeys`;
      expect(await page.evaluate(`${area}Storage.getItem('${key}')`)).toBe(token);

      await page.evaluate(() => client.logout());
      expect(await allStored(page)).not.toContain(token);
      expect(await stateOf(await load())).toEqual([undefined, false]);
    },
  );

  it('never stores the proof', async () => {
    const { page } = await signedIn('local');
    const { proof } = await page.evaluate(() => client.verify());
    expect(await allStored(page)).not.toContain(proof);
  });

  it('gives a token only to a client of the same server, however its address is written', async () => {
    const { token, load, page } = await signedIn('local');
    const tokenFor = async (baseUrl) =>
      (await load(page, { baseUrl })).evaluate(() => client.token);
    expect(await tokenFor(' /api/passkeys/ ')).toBe(token);
    expect(await tokenFor('/admin/passkeys')).toBeUndefined();
  });

  it('tells another tab of a logout', async () => {
    const { page, openTab } = await signedIn('local');
    const otherTab = await openTab();
    await otherTab.evaluate(() => {
      window.change = new Promise((resolve) => client.onSessionChange(resolve));
    });
    await page.evaluate(() => client.logout());
    expect(await otherTab.evaluate(() => window.change)).toEqual({
      signedIn: false,
      fromElsewhere: true,
    });
  });

  it("forgets the proof when another tab puts in another user's token", async () => {
    const { page, openTab } = await signedIn('local');
    await page.evaluate(() => client.verify());
    const other = await site.signUp();
    await (await openTab()).evaluate((jwt) => (client.token = jwt), other.jwt);
    await page.waitForFunction((jwt) => Object.values(localStorage).includes(jwt), other.jwt);
    const [request] = await Promise.all([
      page.waitForRequest('**/api/passkeys'),
      page.evaluate(() => client.list()),
    ]);
    expect(request.headers().authorization).toBe(`Bearer ${other.jwt}`);
    expect(request.headers()).not.toHaveProperty('x-passkey-proof');
  });

  it('sends a request as the user who made it, whatever happens to the token next', async () => {
    const { page, token } = await signedIn();
    await page.evaluate(() => Promise.all([client.logout(), (client.token = undefined)]));
    expect((await site.get('/me', { token })).status).toBe(401);
  });

  it('does not repeat a request as another user who signed in meanwhile', async () => {
    const { page, token, openTab } = await signedIn('local');
    const [other, otherTab, tokens] = [await site.signUp(), await openTab(), []];
    await page.evaluate(() => (client.onSessionChange(() => {}), client.verify()));
    await page.route('**/wipe', async (route) => {
      tokens.push(route.request().headers().authorization);
      const response = await route.fetch();
      await otherTab.evaluate((jwt) => (client.token = jwt), other.jwt);
      await page.waitForFunction((jwt) => client.token === jwt, other.jwt);
      await route.fulfill({ response });
    });
    await page.bringToFront();
    await page.evaluate(() => client.fetch('/wipe', { method: 'POST' }));
    expect(tokens).toEqual([`Bearer ${token}`, `Bearer ${token}`]);
  });

  it('removes the token before the server answers a logout, and keeps a login that comes meanwhile', async () => {
    const { page, token, person } = await signedIn('local');
    let hold;
    const held = new Promise((resolve) => (hold = resolve));
    await page.route('**/logout', hold);
    const logout = page.evaluate(() => client.logout());
    const route = await held;
    expect(await allStored(page)).not.toContain(token);
    await page.evaluate((jwt) => (client.token = jwt), person.jwt);
    await route.continue();
    await logout;
    expect(await stateOf(page)).toEqual([person.jwt, true]);
  });

  it('signs in although the stored token has expired', async () => {
    const { page, token, load, person } = await signedIn('local');
    advanceClock(400 * 24 * 3_600_000);
    expect(await stateOf(await load())).toEqual([token, false]);
    expect((await page.evaluate(() => client.login())).user.id).toBe(person.id);
  });

  it('signs in when the storage is full, and leaves no earlier token there', async () => {
    const { page, load } = await signedIn('local');
    const { token } = await page.evaluate(() => {
      localStorage.setItem(
        Object.keys(localStorage).find((key) => key.includes('token')),
        'old',
      );
      for (let size = 2 ** 22, count = 0; size >= 1; count += 1) {
        try {
          localStorage.setItem(count, 'x'.repeat(size));
        } catch {
          size = Math.floor(size / 2);
        }
      }
      return client.login();
    });
    expect(await stateOf(page)).toEqual([token, true]);
    expect(await stateOf(await load())).toEqual([undefined, false]);
  });

  it('reports each login and logout, until the listening ends', async () => {
    const { page, person } = await signedIn();
    const changes = await page.evaluate(async () => {
      const seen = [];
      client.onSessionChange(() => JSON.parse('a listener that throws'));
      const stop = client.onSessionChange(({ signedIn, user }) => seen.push([signedIn, user?.id]));
      await client.logout();
      await client.login();
      client.token = 'from the app';
      stop();
      client.token = undefined;
      return seen;
    });
    expect(changes).toEqual([
      [false, undefined],
      [true, person.id],
      [true, undefined],
    ]);
  });
});
