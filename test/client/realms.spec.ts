import { getRealmToken, PasskeyService } from 'nestjs-passkey';
import { withRealmApp } from '../core/realms/realm-app.js';
import { expectAccessible, describeInChromium } from '../support/chromium.js';
import { SQLITE } from '../support/databases.js';
import { freePort } from '../support/example.js';

describeInChromium('the pages of two realms on one site', (open) => {
  it('keep both passkeys on one device, and explain a passkey of the other realm', async () => {
    const port = await freePort();
    const origin = `http://localhost:${port}`;
    const options = {
      cookie: true,
      pages: true,
      enrollUrl: undefined,
      relyingParty: { name: 'Acme', origins: [origin] },
    };
    await withRealmApp({ engine: SQLITE, port, options }, async (app) => {
      const { page, device } = await open();
      const { user, admin } = await app.twins();
      async function enrol(prefix, realm, { id }) {
        const passkeys = app.nest.get(getRealmToken(PasskeyService, realm));
        await page.goto(
          `${origin}/${prefix}/ui/enroll#token=${await passkeys.createEnrollment(id, { login: true })}`,
        );
        await Promise.all([
          page.waitForResponse(/register$/),
          page.getByRole('button').first().click(),
        ]);
        await page.waitForLoadState('networkidle');
      }
      const nameAt = async (path) => (await (await page.request.get(origin + path)).json()).name;

      await enrol('api/passkeys', undefined, user);
      await page.goto(`${origin}/admin/me`);
      await page.getByText('This passkey cannot be used here.').waitFor();
      await expectAccessible(page, 'login-other-realm');
      await enrol('api/admins/passkeys', 'admins', admin);
      expect(await device.credentials()).toHaveLength(2);
      expect([await nameAt('/me'), await nameAt('/admin/me')]).toEqual([user.name, admin.name]);
    });
  });
});
