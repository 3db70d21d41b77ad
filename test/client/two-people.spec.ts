import { AutofillModule, autofillEntities } from 'nestjs-passkey/autofill';
import { passkeyEntities, PasskeyService } from 'nestjs-passkey';
import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { eventually } from '../support/load.js';
import { loadClient, useAccountSite, useSite } from '../support/site.js';
import { User } from '../support/user.entity.js';
import { createCodes, isSignedIn, signUpAndManage, submitSignUp } from './account-steps.js';

const WITH_BACK_FORWARD_CACHE = { ignoreDefaultArgs: ['--disable-back-forward-cache'] };

/** Holds the next request to `url` until the test lets its route go on. */
async function hold(page, url) {
  let take;
  const route = new Promise((resolve) => (take = resolve));
  await page.route(url, take, { times: 1 });
  return () => route;
}

describeInChromium(
  'two people at one browser, with bearer tokens',
  (open) => {
    const site = useSite(
      {},
      {
        orm: { entities: [User, ...passkeyEntities, ...autofillEntities] },
        module: { imports: [AutofillModule.forRoot({ keys: ['k'.repeat(43)] })] },
      },
    );
    const headersOf = (page) => page.evaluate(() => client.headers());

    /** A tab whose client has a token and a proof. It gathers the session's changes in `changes`. */
    async function signedIn(browser, options?, person?) {
      person ??= await site.signUp();
      await loadClient(browser.page, site.origin, { token: person.jwt, ...options });
      const { token } = await browser.page.evaluate(async () => {
        await client.register();
        const login = await client.login();
        await client.verify();
        window.changes = [];
        client.onSessionChange((change) => window.changes.push(change));
        return login;
      });
      return { ...browser, person, token };
    }

    it.each(['memory', 'session', 'local'])(
      'a logout empties every tab before the server answers, with the storage %s',
      async (tokenStorage) => {
        const first = await signedIn(await open(), { tokenStorage });
        const second = await signedIn(await first.openTab(), { tokenStorage });
        const held = await hold(first.page, '**/logout');
        await first.page.evaluate(() => void client.logout());
        await held();
        await second.page.waitForFunction(() => window.changes.some(({ signedIn }) => !signedIn));
        for (const { page, token } of [first, second]) {
          expect(await page.evaluate(() => window.changes.at(-1).signedIn)).toBe(false);
          expect(
            await page.evaluate(() => JSON.stringify([localStorage, sessionStorage])),
          ).not.toContain(token);
          expect(await headersOf(page)).toEqual({});
        }
      },
    );

    it('reaches another tab although the app empties localStorage, which alone signs nobody out', async () => {
      const first = await signedIn(await open());
      await first.page.evaluate(() => client.logout().then(() => client.login()));
      const second = await signedIn(await first.openTab());
      await first.page.evaluate(() => localStorage.clear());
      expect(await second.page.evaluate(() => client.isSignedIn())).toBe(true);
      await first.page.evaluate(() => {
        client.onSessionChange(() => localStorage.clear());
        return client.logout();
      });
      await eventually(async () => expect(await headersOf(second.page)).toEqual({}));
    });

    it('reaches a tab that had no page of the app open at the time', async () => {
      const first = await signedIn(await open());
      const second = await signedIn(await first.openTab(), { tokenStorage: 'session' });
      await second.page.goto(`${site.origin}/logo.svg`);
      await first.page.evaluate(() => client.logout());
      await loadClient(second.page, site.origin, { tokenStorage: 'session' });
      expect(await headersOf(second.page)).toEqual({});
    });

    it.each([
      ['memory', false],
      ['local', true],
    ])(
      "reaches a page in the back/forward cache, with the storage %s, and spares the next person's token",
      async (tokenStorage, isShared) => {
        const { page } = await signedIn(await open(), { tokenStorage });
        const next = await site.signUp();
        await loadClient(page, `${site.origin}/?later`, { tokenStorage });
        await page.evaluate(
          (jwt) => client.logout().then(() => void (client.token = jwt)),
          next.jwt,
        );
        await page.goBack({ waitUntil: 'commit' });
        // Only a page that comes out of the cache still has this list.
        await page.waitForFunction(() => window.changes?.length > 0);
        expect(await page.evaluate(() => window.changes[0])).toEqual({
          signedIn: false,
          fromElsewhere: true,
        });
        expect(await headersOf(page)).toEqual(
          isShared ? { Authorization: `Bearer ${next.jwt}` } : {},
        );
      },
    );

    it("leaves another server's client signed in", async () => {
      const { page } = await signedIn(await open());
      await page.evaluate(() => codeOf(new lib.PasskeyClient({ baseUrl: '/admin' }).logout()));
      expect(await page.evaluate(() => client.isSignedIn())).toBe(true);
    });

    it('says if the server was not reached, and ends the forgotten token at the next try', async () => {
      const { page, token } = await signedIn(await open());
      await page.route('**/logout', (route) => route.abort(), { times: 1 });
      expect(await page.evaluate(() => codeOf(client.logout()))).toBe('network');
      expect([await headersOf(page), (await site.get('/me', { token })).status]).toEqual([{}, 200]);
      await page.evaluate(() => client.logout());
      expect((await site.get('/me', { token })).status).toBe(401);
    });

    it('ends the token although a listener leaves the page at once', async () => {
      const { page, token } = await signedIn(await open());
      await page.evaluate(() => {
        client.onSessionChange(() => location.assign('/logo.svg'));
        void client.logout();
      });
      await eventually(async () => expect((await site.get('/me', { token })).status).toBe(401));
    });

    it.each([
      ['drops an answer', '**/api/passkeys', () => codeOf(client.list())],
      [
        'opens no prompt for a refusal',
        '**/wipe',
        () => codeOf(client.fetch('/wipe', { method: 'POST' })),
      ],
    ])('%s that comes after a logout', async (_, url, call) => {
      const { page } = await signedIn(await open());
      const held = await hold(page, url);
      const outcome = page.evaluate(call);
      const route = await held();
      const response = await route.fetch();
      await page.evaluate(() => client.logout());
      await route.fulfill({ response });
      expect(await outcome).toBe('unauthenticated');
    });

    it.each(['verify/options', 'login'])(
      'signs nobody in if a logout overtakes the answer of /%s',
      async (path) => {
        const { page, person } = await signedIn(await open());
        await site.nest.get(PasskeyService).revokeSessions(person.id);
        const held = await hold(page, `**/${path}`);
        const outcome = page.evaluate(() => codeOf(client.login()));
        const route = await held();
        const response = await route.fetch();
        await page.evaluate(() => client.logout());
        await route.fulfill({ response });
        expect([await outcome, await headersOf(page)]).toEqual(['cancelled', {}]);
        const { token } = await response.json();
        expect((await site.get('/me', { token })).status).toBe(401);
      },
    );

    it('lets a login go on that began after a logout, or while the app cleared its token', async () => {
      const { page } = await signedIn(await open());
      const outcomes = await page.evaluate(async () => {
        void client.logout();
        const afterLogout = await codeOf(client.login());
        const login = codeOf(client.login());
        client.token = undefined;
        return [afterLogout, await login];
      });
      expect(outcomes).toEqual(['ok', 'ok']);
    });

    it('takes a token that the app stores again after a logout', async () => {
      const { page, person } = await signedIn(await open());
      const headers = await page.evaluate(async (jwt) => {
        let stored = jwt;
        const tokenStorage = {
          get: () => stored,
          set: (token) => (stored = token),
          remove: () => (stored = undefined),
        };
        const own = new lib.PasskeyClient({ tokenStorage });
        await own.logout();
        stored = jwt;
        return own.headers();
      }, person.jwt);
      expect(headers).toEqual({ Authorization: `Bearer ${person.jwt}` });
    });

    const fillIn = (page, options?) =>
      page.evaluate(async (options) => {
        document.body.innerHTML = '<form><input autocomplete=email></form>';
        const code = await codeOf(lib.fillFormWithPasskey(document.forms[0], client, options));
        return [code, document.querySelector('input').value];
      }, options);

    it('fills no form after a logout', async () => {
      const { page } = await signedIn(await open());
      const held = await hold(page, '**/suggestions');
      const outcome = fillIn(page);
      const route = await held();
      const response = await route.fetch();
      await page.evaluate(() => client.logout());
      await route.fulfill({ response });
      expect(await outcome).toEqual(['cancelled', '']);
    });

    it('drops a stored token that has ended, so that the next page can fill a form', async () => {
      const { page, person } = await signedIn(await open(), { tokenStorage: 'local' });
      await site.nest.get(PasskeyService).revokeSessions(person.id);
      expect(await fillIn(page)).toEqual(['unauthenticated', '']);
      await loadClient(page, site.origin, { tokenStorage: 'local' });
      expect(await fillIn(page)).toEqual(['ok', person.email]);
    });

    it('signs nobody in to fill a form where the app sends a token of its own', async () => {
      const { page } = await signedIn(await open());
      await loadClient(page, site.origin, { headers: { Authorization: 'Bearer expired' } });
      expect(await fillIn(page)).toEqual(['unauthenticated', '']);
      expect(await page.evaluate(() => client.token)).toBeUndefined();
    });

    it('fills a form for a visitor by signing them in, but never in place of a user whose session has ended', async () => {
      const { page, person } = await signedIn(await open());
      const fill = (options?) => fillIn(page, options);
      await site.nest.get(PasskeyService).revokeSessions(person.id);
      expect([await fill(), await fill()]).toEqual(Array(2).fill(['unauthenticated', '']));
      expect(await page.evaluate(() => window.changes)).toEqual([]);

      await loadClient(page, site.origin);
      expect(await fill({ signIn: false })).toEqual(['unauthenticated', '']);
      expect(await fill()).toEqual(['ok', person.email]);
    });
  },
  WITH_BACK_FORWARD_CACHE,
);

describeInChromium('two people at one browser, on the ready-made pages', (open) => {
  const site = useAccountSite();

  async function withTwoTabs() {
    const first = await open();
    const user = await signUpAndManage(site, first);
    const second = await first.openTab();
    await second.page.goto(site.ui('manage'));
    await second.sees('This device', 'listitem');
    await first.device.touch(false);
    return { first, second, user };
  }

  it('"Sign out" empties both tabs at once, and says if the server was not reached', async () => {
    const { first, second, user } = await withTwoTabs();
    await createCodes(second);
    const held = await hold(first.page, '**/logout');
    await first.press('Sign out');
    const route = await held();
    await first.sees('Signing out');
    await second.sees('you may still be signed in', 'alert');
    for (const { page } of [first, second])
      expect([
        await page.getByText(user.email).count(),
        await page.getByRole('listitem').count(),
      ]).toEqual([0, 0]);
    await expectAccessible(second.page, 'manage-signed-out-elsewhere');

    await route.abort();
    await first.sees('you may still be signed in', 'alert');
    await expectAccessible(first.page, 'manage-sign-out-failed');
    await first.page.reload();
    await first.sees('you may still be signed in', 'alert');
    await expectAccessible(first.page, 'manage-after-failed-sign-out');
    await first.press('Sign out');
    await first.reaches('Sign in');
    await second.sees('Your session has ended', 'alert');
    expect([await isSignedIn(first), first.problems, second.problems]).toEqual([false, [], []]);
  });

  it("a sign-up in one tab brings the other tab's heading up to date, with one reload", async () => {
    const { first, second } = await withTwoTabs();
    const email = site.newEmail();
    const loads = [];
    first.page.on(
      'request',
      (request) => request.isNavigationRequest() && loads.push(request.url()),
    );
    await second.page.goto(site.ui('signup'));
    await submitSignUp(second, email);
    await first.page.getByText(`Signed in as ${email}`).waitFor();
    expect(await first.page.getByText('Signed in as').count()).toBe(1);
    expect(loads).toEqual([site.ui('manage')]);
  });

  it("shows none of the next person's data under the first one's name, although the check fails", async () => {
    const { first, second, user } = await withTwoTabs();
    await first.page.route('**/signals', (route) => route.abort());
    const failed = first.page.waitForEvent('requestfailed');
    await second.page.goto(site.ui('signup'));
    const email = site.newEmail();
    await submitSignUp(second, email);
    await failed;
    await first.page.getByText(`Signed in as ${user.email}`).waitFor();
    expect(await first.page.getByRole('alert').filter({ hasText: /./ }).count()).toBe(0);
    await first.page.unroute('**/signals');
    await first.page.locator('passkey-manager').evaluate((element) => void element.refresh());
    await first.page.getByText(`Signed in as ${email}`).waitFor();
  });

  it("does not repeat a request with the cookie of another tab's login", async () => {
    const { first, second } = await withTwoTabs();
    await loadClient(first.page, site.origin);
    const held = await hold(first.page, '**/wipe');
    const outcome = first.page.evaluate(() => codeOf(client.fetch('/wipe', { method: 'POST' })));
    const route = await held();
    const response = await route.fetch();
    await second.page.goto(site.ui('signup'));
    await submitSignUp(second, site.newEmail());
    await second.reaches('Your passkey is ready');
    await route.fulfill({ response });
    expect(await outcome).toBe('unauthenticated');
  });

  it('keeps the offer of codes when the same user signs in from another tab', async () => {
    const first = await open();
    await first.page.goto(site.ui('signup'));
    await submitSignUp(first, site.newEmail());
    await first.reaches('Your passkey is ready');
    const checked = first.page.waitForResponse('**/api/passkeys');
    await first.page.evaluate(async () => {
      const { PasskeyClient } = await import('/api/passkeys/client.js');
      await new PasskeyClient().login();
    });
    await checked;
    expect(await createCodes(first)).toHaveLength(10);
  });

  it("takes the offer of codes away when another tab signs up, so that it cannot replace that person's", async () => {
    const first = await open();
    const second = await first.openTab();
    for (const tab of [first, second]) {
      await tab.page.bringToFront();
      await tab.page.goto(site.ui('signup'));
      await submitSignUp(tab, site.newEmail());
      await tab.reaches('Your passkey is ready');
    }
    await first.reaches('Create your account');
    expect(await first.page.getByRole('button', { name: 'Create recovery codes' }).count()).toBe(0);
  });
});
