import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { NestFactory } from '@nestjs/core';
import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { PasskeyEvents, PasskeyModule, PasskeyService } from 'nestjs-passkey';
import { addAuthenticator, TestPasskey } from 'nestjs-passkey/testing';
import { launchChromium } from '../../../scripts/checks/chromium.js';
import { BASE_OPTIONS, SECRET, useApp } from '../../support/app.js';
import { describeInChromium } from '../../support/chromium.js';
import { bodyOf, expectRefusal, ORIGIN } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { loadClient, useSite } from '../../support/site.js';
import { User } from '../../support/user.entity.js';

describeInChromium('a Playwright suite', () => {
  const site = useSite({ cookie: true, pages: true, onClone: 'disable' });

  it('signs in again and again, from parallel processes, with a passkey that a script has seeded', async () => {
    const { id } = await site.signUp();
    @Module({
      imports: [
        TypeOrmModule.forRoot({
          ...site.database.options,
          entities: [User],
          autoLoadEntities: true,
        }),
        PasskeyModule.forRoot({ ...BASE_OPTIONS, users: User }),
      ],
    })
    class SeedModule {}
    const seed = await NestFactory.createApplicationContext(SeedModule, {
      logger: false,
      abortOnError: false,
    });
    await new TestPasskey('shopper', { origin: site.origin }).saveFor(seed, id);
    await seed.close();

    const events = [];
    for (const name of ['passkey.logged_in', 'passkey.clone_suspected'])
      site.nest.get(PasskeyEvents).on(name, () => events.push(name));
    const worker = () =>
      promisify(execFile)(process.execPath, [
        'test/tools/testing/end-to-end-worker.js',
        site.origin,
      ]);
    await Promise.all([worker(), worker()]);
    expect(events).toEqual(Array(66).fill('passkey.logged_in'));
    expect(await site.nest.get(PasskeyService).list(id)).toMatchObject([{ enabled: true }]);
  }, 180_000);

  it('registers with an empty authenticator, and is told when a passkey was never saved', async () => {
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      await addAuthenticator(page);
      await loadClient(page, site.origin, { token: (await site.signUp()).jwt });
      expect(await page.evaluate('codeOf(client.register().then(() => client.login()))')).toBe(
        'ok',
      );
      const unsaved = new TestPasskey('unsaved', { origin: site.origin });
      await expect(unsaved.signIn(page.request, '/api/passkeys/')).rejects.toThrow(
        'Call saveFor first',
      );
    } finally {
      await browser.close();
    }
  });
});

describe('a TestPasskey', () => {
  const app = useApp({ engine: SQLITE, users: User });
  const staging = { origin: ORIGIN, dangerouslyAllow: { rpId: 'acme.example', secret: SECRET } };
  const logIn = async (passkey) => app.post('login', passkey.get(await app.options()));

  it('can be saved any number of times, also at once, and is then enabled again', async () => {
    const [user, passkey] = [await app.signUp(), new TestPasskey('again', staging)];
    await Promise.all([1, 2, 3].map(() => passkey.saveFor(app.nest, user)));
    await app.nest.get(PasskeyService).disableAll(user);
    await passkey.saveFor(app.nest, user);
    expect(bodyOf(await logIn(passkey)).user.id).toBe(user.id);
    expect(await app.nest.get(PasskeyService).list(user)).toHaveLength(1);
    await expect(passkey.saveFor(app.nest, await app.signUp())).rejects.toThrow('another user has');
  });

  it('on a real domain needs that domain named, and a secret that decides its key', async () => {
    for (const options of [
      { origin: ORIGIN },
      { origin: 'https://localhost.acme.example' },
      { origin: 'http://localhost:3000', rpId: 'acme.example' },
      { ...staging, origin: 'https://www.acme.example' },
    ])
      expect(() => new TestPasskey('admin', options)).toThrow('only for localhost and *.test');
    const withSecret = (secret) =>
      new TestPasskey('admin', { ...staging, dangerouslyAllow: { rpId: 'acme.example', secret } });
    for (const secret of [undefined, 'short'])
      expect(() => withSecret(secret)).toThrow('dangerouslyAllow.secret');
    await withSecret(SECRET).saveFor(app.nest, await app.signUp());
    expectRefusal(await logIn(withSecret(`another ${SECRET}`)), 401, 'unknown_credential');
  });

  it("for localhost opens nothing at a real site, even if it gets into that site's database", async () => {
    const passkey = new TestPasskey('local', { origin: 'http://localhost:3000' });
    await passkey.saveFor(app.nest, await app.signUp());
    const options = await app.options();
    const forRealSite = passkey.authenticator.get(options, { origin: ORIGIN, rpId: options.rpId });
    expectRefusal(await app.post('login', forRealSite), 401, 'unknown_credential');
  });

  it('is not saved in production', async () => {
    const [user, { NODE_ENV }] = [await app.signUp(), process.env];
    process.env.NODE_ENV = 'production';
    const saving = new TestPasskey('production', staging).saveFor(app.nest, user);
    process.env.NODE_ENV = NODE_ENV;
    await expect(saving).rejects.toThrow('NODE_ENV is production');
    expect(await app.nest.get(PasskeyService).list(user)).toEqual([]);
  });
});
