import { afterAll, beforeAll } from '@jest/globals';
import { Controller, Get, Header, Post } from '@nestjs/common';
import { RequirePasskey } from 'nestjs-passkey';
import { TestApp } from './app.js';
import { SQLITE } from './databases.js';
import { freePort } from './example.js';
import { User } from './user.entity.js';

@Controller()
class SiteController {
  @Get() @Header('Content-Type', 'text/html') home() {
    return '<!doctype html><html lang="en"><title>Home</title><main>Home</main>';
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
      module: { controllers: [SiteController] },
      ...config,
    });
  });
  afterAll(() => site.close());
  return site;
}

/** Loads the served script as `lib`, with a client as `client`, and `codeOf` for its failures. */
export async function loadClient(page, origin, { token, ...options } = {}) {
  await page.goto(origin);
  // As text, or Jest would take the import for its own.
  await page.evaluate(`import('/api/passkeys/client.js').then((lib) => {
    const client = Object.assign(new lib.PasskeyClient(${JSON.stringify(options)}), ${JSON.stringify({ token })});
    const codeOf = (promise) => promise.then(() => 'ok', (error) => error.code);
    Object.assign(window, { lib, client, codeOf });
  })`);
}
