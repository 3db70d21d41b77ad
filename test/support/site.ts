import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get, Header, Post } from '@nestjs/common';
import {
  passkeyEntities,
  recoveryCodeEntities,
  RequirePasskey,
  sessionEntities,
} from 'nestjs-passkey';
import { TestApp } from './app.js';
import { SQLITE } from './databases.js';
import { freePort } from './example.js';
import { User } from './user.entity.js';

@Controller()
class SiteController {
  @Get() @Header('Content-Type', 'text/html') home() {
    return '<!doctype html><html lang="en"><title>Home</title><main>Home</main>';
  }
  @Get('logo.svg') @Header('Content-Type', 'image/svg+xml') logo() {
    return '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="8" fill="#5560e0"/><path d="M8 24l8-17 8 17h-5l-3-7-3 7z" fill="#fff"/></svg>';
  }
  @Get('site.css') @Header('Content-Type', 'text/css') styles() {
    return 'header { padding: 16px; background: #123; color: #fff } main { max-width: 26rem; margin: 2rem auto; padding: 0 1rem }';
  }
  @RequirePasskey() @Get('orders') @Header('Content-Type', 'text/html') orders() {
    return '<!doctype html><html lang="en"><title>Orders</title><main>Your orders</main>';
  }
  @RequirePasskey({ maxAgeMs: 60_000 }) @Get('vault') vault() {
    return 'The vault';
  }
  @RequirePasskey({ confirm: true }) @Post('wipe') wipe() {
    return 'Wiped';
  }
}

/** An app for the enclosing suite, at an `origin` on which a browser can use passkeys. */
export function useSite(options = {}, config = {}) {
  const site = new TestApp();
  beforeAll(async () => {
    const port = await freePort();
    site.origin = `http://localhost:${port}`;
    const relyingParty = { name: 'Acme <i>', origins: [site.origin] };
    await site.start({
      engine: SQLITE,
      users: User,
      port,
      options: { relyingParty, ...options },
      ...config,
      module: {
        ...config.module,
        controllers: [SiteController, ...(config.module?.controllers ?? [])],
      },
    });
  });
  afterAll(() => site.close());
  return site;
}

/** A site with pages, sign-up, recovery and sessions. With `hasMailer`, `nextMail` waits for its mails. */
export function useAccountSite({ hasMailer = false, ...options } = {}, config = {}) {
  const unread = [];
  const site = useSite(
    {
      cookie: true,
      pages: { name: 'Acme', logo: '/logo.svg' },
      signUp: true,
      mailer: hasMailer ? { send: (mail) => unread.push(mail) } : undefined,
      recovery: { email: hasMailer, codes: true },
      sessionRoutes: true,
      ...options,
    },
    {
      orm: { entities: [User, ...passkeyEntities, ...recoveryCodeEntities, ...sessionEntities] },
      ...config,
    },
  );
  let addresses = 0;
  return Object.assign(site, {
    ui: (page) => `${site.origin}/api/passkeys/ui/${page}`,
    newEmail: () => `new${(addresses += 1)}@example.com`,
    userOf: (email) => site.dataSource.getRepository(User).findOneBy({ email }),
    async nextMail(kind, to) {
      for (let attempt = 0; attempt < 500; attempt += 1) {
        const index = unread.findIndex((mail) => mail.kind === kind && mail.to === to);
        if (index >= 0) return unread.splice(index, 1)[0];
        await sleep(20);
      }
      throw new Error(`No mail of the kind ${kind} came for ${to}.`);
    },
  });
}

/** Loads the served script as `lib`, with a client as `client`, and `codeOf` for its failures. */
export async function loadClient(page, origin, { token, ...options } = {}) {
  await page.goto(origin);
  await page.evaluate(`import('/api/passkeys/client.js').then((lib) => {
    const client = Object.assign(new lib.PasskeyClient(${JSON.stringify(options)}), ${JSON.stringify({ token })});
    const codeOf = (promise) => promise.then(() => 'ok', (error) => error.code);
    Object.assign(window, { lib, client, codeOf });
  })`);
}
