import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { PasskeyService } from 'nestjs-passkey';
import { newKeyPair } from '../../src/core/webauthn/key-pair.js';
import { describeInChromium, SECURITY_KEY } from '../support/chromium.js';
import { advanceClock } from '../support/clock.js';
import { eventually } from '../support/load.js';
import { loadClient, useSite } from '../support/site.js';

describe('the browser client', () => {
  const site = useSite();

  it('is served as one script of under 41 KB gzipped', async () => {
    const { headers, body } = await site.get('client.js');
    expect(headers['content-type']).toBe('text/javascript; charset=utf-8');
    expect(gzipSync(body).length).toBeLessThan(41_000);
  });

  it('can be imported on a server', async () => {
    const { definePasskeyElements, passkeySupport } = await import('nestjs-passkey/browser');
    definePasskeyElements();
    expect(new Set(Object.values(await passkeySupport()))).toEqual(new Set([false]));
  });
});

describeInChromium('the browser client', (open) => {
  const site = useSite({ extensions: { credProps: true, prf: {} } });
  const service = () => site.nest.get(PasskeyService);

  /** A page whose client has the app's own token, and has added a passkey. */
  async function enrolled(options?, authenticator?) {
    const [browser, person] = [await open({ authenticator }), await site.signUp()];
    const requests = [];
    browser.page.on('request', (request) => requests.push(request));
    await loadClient(browser.page, site.origin, { token: person.jwt, ...options });
    const { passkey } = await browser.page.evaluate(() => client.register({ label: 'Laptop' }));
    const posts = (path) => requests.filter((request) => request.url().endsWith(path));
    return {
      ...browser,
      person,
      passkey,
      requests,
      posts,
      run: browser.page.evaluate.bind(browser.page),
    };
  }

  it('registers, signs in, calls a guarded route and signs out', async () => {
    const { run, person } = await enrolled();
    expect(await run(() => lib.passkeySupport())).toMatchObject({ webauthn: true, autofill: true });
    const { token, user } = await run(() => client.login());
    expect(user.email).toBe(person.email);
    expect(await run(async () => (await (await client.fetch('/me')).json()).id)).toBe(person.id);
    expect(
      await run(() =>
        client
          .logout()
          .then(() => client.logout())
          .then(() => client.token),
      ),
    ).toBeUndefined();
    expect((await site.get('/me', { token })).status).toBe(401);
  });

  it('signs in by email with a key that is not discoverable', async () => {
    const { run, person } = await enrolled({}, SECURITY_KEY);
    expect((await run((email) => client.login({ email }), person.email)).user.id).toBe(person.id);
  });

  it('answers passkey_required, keeps an ordinary proof, and signs each confirmation', async () => {
    const { run, posts } = await enrolled();
    const text = (path, init?) =>
      run(async ([path, init]) => (await client.fetch(path, init)).text(), [path, init]);
    const wipe = {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: '{"all":1}',
    };
    expect([await text('/vault'), await text('/vault')]).toEqual(['The vault', 'The vault']);
    expect([await text('/wipe', wipe), await text('/wipe', wipe), await text('/vault')]).toEqual([
      'Wiped',
      'Wiped',
      'The vault',
    ]);
    expect(posts('/verify')).toHaveLength(3);
  });

  it('lets parallel requests share a prompt, or take turns', async () => {
    const { run, posts } = await enrolled();
    const statuses = (path, init?) =>
      run(
        ([path, init]) =>
          Promise.all([1, 2, 3].map(async () => (await client.fetch(path, init)).status)),
        [path, init],
      );
    expect([await statuses('/vault'), posts('/verify').length]).toEqual([[200, 200, 200], 1]);
    expect([await statuses('/wipe', { method: 'POST' }), posts('/verify').length]).toEqual([
      [201, 201, 201],
      4,
    ]);
  });

  it('closes the prompt when the request is aborted', async () => {
    const { run, device } = await enrolled();
    await device.touch(false);
    expect(
      await run(() =>
        client.fetch('/vault', { signal: AbortSignal.timeout(1000) }).catch(({ name }) => name),
      ),
    ).toBe('TimeoutError');
  });

  it('retries only once', async () => {
    const { page, run, posts, person } = await enrolled();
    await page.route('**/vault', async (route) => {
      if (route.request().headers()['x-passkey-proof']) await service().revokeSessions(person.id);
      await route.continue();
    });
    expect(await run(async () => (await client.fetch('/vault')).status)).toBe(403);
    expect(posts('/verify')).toHaveLength(1);
  });

  it('steps up by itself to manage passkeys', async () => {
    const { run, passkey, posts } = await enrolled();
    expect((await run((id) => client.rename(id, 'Work'), passkey.id)).label).toBe('Work');
    expect(posts('/verify')).toHaveLength(0);
    await run((id) => client.remove(id), passkey.id);
    expect([posts('/verify').length, await run(() => client.list())]).toEqual([1, []]);
  });

  it('sends its headers and fields, and no token to another origin', async () => {
    const { run, posts } = await enrolled({ headers: { 'X-Csrf': 'yes' }, fields: { tenant: 1 } });
    await run(() => client.login({ fields: { device: 2 } }));
    const [request] = posts('/verify/options');
    expect([request.headers()['x-csrf'], request.postDataJSON()]).toEqual([
      'yes',
      { tenant: 1, device: 2 },
    ]);
    await run(
      (url) => client.fetch(url, { mode: 'no-cors' }).then(() => 0),
      `${site.url}/elsewhere`,
    );
    expect(Object.keys(posts('/elsewhere')[0].headers())).toEqual(
      expect.not.arrayContaining(['authorization']),
    );
  });

  it('gives PRF outputs to the caller, and never to the server', async () => {
    const { run, posts, passkey } = await enrolled({}, { hasPrf: true });
    const derive = (salt) =>
      run(
        async (salt) => [
          ...(await client.login({ prf: { first: Uint8Array.of(salt) } })).prf.first,
        ],
        salt,
      );
    const key = await derive(1);
    expect(key).toHaveLength(32);
    expect(await derive(1)).toEqual(key);
    expect(await derive(2)).not.toEqual(key);
    for (const request of posts('/login'))
      expect(request.postDataJSON().clientExtensionResults).toEqual({ prf: {} });
    expect((await site.stored(passkey)).capabilities).toEqual({ discoverable: true, prf: true });
  });

  it('tells its failures apart', async () => {
    const { page, run, device, passkey, person } = await enrolled();
    const login = () => run(() => codeOf(client.login({ userVerification: 'required' })));
    expect(await run(() => codeOf(client.register()))).toBe('already_registered');

    await page.route('**/login', (route) => (advanceClock(301_000), route.continue()), {
      times: 1,
    });
    expect(await login()).toBe('challenge_expired');
    await service().remove(person.id, passkey.id);
    expect(await login()).toBe('unknown_credential');
    expect(await device.credentials()).toHaveLength(1);
    await device.decline();
    expect(await login()).toBe('cancelled');
    await page.context().setOffline(true);
    expect(await login()).toBe('network');
    await page.context().setOffline(false);
    expect(await run(() => codeOf(new lib.PasskeyClient({ baseUrl: '/nowhere' }).login()))).toBe(
      'server_error',
    );

    await loadClient(page, site.url);
    expect(await login()).toBe('wrong_domain');
    await run(() => delete window.PublicKeyCredential);
    expect(await login()).toBe('unsupported');
  });

  it.each([
    ['here', ({ run, passkey }) => run((id) => client.remove(id), passkey.id)],
    [
      'elsewhere',
      async ({ run, person }) => {
        await service().removeAll(person.id);
        await run(() => codeOf(client.login()));
      },
    ],
  ])('with signals, has the device drop a passkey that was deleted %s', async (_, remove) => {
    const browser = await enrolled({ signals: true });
    await browser.run(() => client.login());
    expect(await browser.device.credentials()).toHaveLength(1);
    await remove(browser);
    await eventually(async () => expect(await browser.device.credentials()).toEqual([]));
  });

  it("with signals, brings the device's name for the user up to date", async () => {
    const { run, device, person } = await enrolled({ signals: true });
    await site.dataSource.getRepository(site.users).update(person.id, { name: 'Renamed' });
    await run(() => client.login());
    await eventually(async () =>
      expect(await device.credentials()).toMatchObject([{ userDisplayName: 'Renamed' }]),
    );
  });

  it('with signals, reaches each handle, and spares a passkey whose handle is unknown', async () => {
    const { run, device, person, passkey, addDevice } = await enrolled({ signals: true });
    const newId = () => randomBytes(16).toString('base64');
    const [known, unknown, deleted] = [newId(), newId(), newId()];
    // An authenticator holds one passkey for each handle, so each of these is on a security key of its own.
    const keys = [];
    for (const [credentialId, fields] of [
      [known, { userHandleText: '42' }],
      [unknown, { adoptUserHandle: true }],
      [deleted, undefined],
    ]) {
      const { publicKey, privateKey } = newKeyPair();
      const key = await addDevice({ transport: 'usb', automaticPresenceSimulation: false });
      const credential = {
        credentialId,
        rpId: 'localhost',
        userHandle: btoa('42'),
        isResidentCredential: true,
        signCount: 0,
        privateKey: privateKey.export({ type: 'pkcs8', format: 'der' }).toString('base64'),
      };
      await key.send('addCredential', { credential });
      keys.push(key);
      const pem = publicKey.export({ type: 'spki', format: 'pem' });
      if (fields) await service().import(person.id, { credentialId, publicKey: pem, ...fields });
    }
    await site.dataSource.getRepository(site.users).update(person.id, { name: 'Renamed' });

    await run(() => client.login());
    expect((await site.stored(passkey)).lastUsedAt).not.toBeNull();
    const renamed = [{ userDisplayName: 'Renamed' }];
    const held = () => Promise.all([device, ...keys].map((each) => each.credentials()));
    await eventually(async () =>
      expect(await held()).toMatchObject([renamed, renamed, renamed, []]),
    );
  });

  it('asks for automatic creation without ever prompting', async () => {
    const { run, posts } = await enrolled();
    expect(await run(() => client.registerAutomatically())).toBeUndefined();
    expect(posts('/register/options').at(-1).postDataJSON()).toEqual({ mediation: 'conditional' });
    expect(posts('/verify')).toHaveLength(0);
  });

  // Only a password manager completes it, and Chromium's virtual authenticator is none.
  it('leaves automatic creation waiting in the browser, until the person adds a passkey', async () => {
    const [{ page }, person] = [await open(), await site.signUp()];
    await loadClient(page, site.origin, { token: person.jwt });
    const asked = page.waitForResponse('**/register/options');
    const automatic = page.evaluate(() => client.registerAutomatically());
    expect((await asked).status()).toBe(200);
    expect((await page.evaluate(() => client.register())).passkey.label).toMatch(
      /^Chrome \(\w+\)$/,
    );
    expect(await automatic).toBeUndefined();
  });
});
