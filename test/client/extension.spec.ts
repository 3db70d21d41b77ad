import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withApp } from '../support/app.js';
import { describeInChromium, withExtension } from '../support/chromium.js';
import { bodyOf } from '../support/client.js';
import { SQLITE } from '../support/databases.js';
import { User } from '../support/user.entity.js';

const FILES = {
  'manifest.json': JSON.stringify({
    manifest_version: 3,
    name: 'Acme',
    version: '1',
    host_permissions: ['https://acme.example/*'],
    background: { service_worker: 'worker.js' },
  }),
  'worker.js': '',
  'popup.html': '<!doctype html><title>Acme</title>',
};

describeInChromium('a real browser extension', () => {
  let folder;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'passkey-extension-'));
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  it("registers and signs in under the site's RP ID", () =>
    withExtension(folder, async ({ page }, origin) => {
      await page.goto(`${origin}/popup.html`);
      const ask = (method, parse, options) =>
        page.evaluate(`navigator.credentials
          .${method}({ publicKey: PublicKeyCredential.${parse}(${JSON.stringify(options)}) })
          .then((credential) => credential.toJSON())`);
      const options = { relyingParty: { id: 'acme.example', origins: [origin] } };

      await withApp({ engine: SQLITE, users: User, options }, async (app) => {
        const { id, email, jwt: token } = await app.signUp();
        const creation = bodyOf(await app.post('register/options', {}, { token }));
        const credential = await ask('create', 'parseCreationOptionsFromJSON', creation);
        // With no transports, the options below hold an empty list, which the browser must accept.
        credential.response.transports = [];
        bodyOf(await app.post('register', credential, { token }));
        const assertion = await ask(
          'get',
          'parseRequestOptionsFromJSON',
          await app.options({ email }),
        );
        expect(bodyOf(await app.post('login', assertion)).user.id).toBe(id);
      });
    }));
});
