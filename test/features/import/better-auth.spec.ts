import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { HasPasskeys, PasskeyService } from 'nestjs-passkey';
import { fromBetterAuth } from 'nestjs-passkey/import';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { withApp } from '../../support/app.js';
import { bodyOf, Client, cookiesOf, newDevice, ORIGIN } from '../../support/client.js';
import { createDatabase, SQLITE } from '../../support/databases.js';
import { describeIf } from '../../support/needs.js';
import { AAGUID } from './source-rows.js';

/** Better Auth's own table of users, which the app keeps. */
@Entity('user', { synchronize: false })
class BetterAuthUser {
  @PrimaryColumn() id: string;
  @Column() name: string;
  @Column() email: string;
  @HasPasskeys() passkeys;
}

const isInstalled = existsSync('bench/node_modules/@better-auth/passkey');

describeIf(isInstalled, 'npm ci --prefix bench --ignore-scripts', 'the real Better Auth', () => {
  let database, server, betterAuth;
  beforeAll(async () => {
    database = await createDatabase(SQLITE);
    server = fork('test/features/import/better-auth-server.js', [
      database.options.database,
      ORIGIN,
    ]);
    const [port] = await once(server, 'message');
    betterAuth = new Client(`http://127.0.0.1:${port}`, '/api/auth', { origin: ORIGIN });
  });
  afterAll(async () => {
    server.kill();
    await database.drop();
  });

  async function register(cookie, name, settings) {
    const device = newDevice(settings);
    const options = await betterAuth.get('passkey/generate-register-options', { cookie });
    const body = { name, response: device.create(bodyOf(options)) };
    const cookies = { cookie: `${cookie}; ${cookiesOf(options)}` };
    bodyOf(await betterAuth.post('passkey/verify-registration', body, cookies));
    return { device, userHandle: options.body.user.id };
  }

  async function signIn({ device }) {
    const options = await betterAuth.get('passkey/generate-authenticate-options');
    const body = { response: device.get(bodyOf(options)) };
    const cookie = cookiesOf(options);
    bodyOf(await betterAuth.post('passkey/verify-authentication', body, { cookie }));
  }

  it('registers passkeys that sign in here after an import', async () => {
    const account = { name: 'User', email: 'user@acme.example', password: 'a long password' };
    const signedUp = await betterAuth.post('sign-up/email', account);
    const { id } = bodyOf(signedUp).user;
    const synced = { backupEligible: true, backedUp: true, aaguid: AAGUID };
    const phone = await register(cookiesOf(signedUp), 'Phone', synced);
    const transports = ['usb', 'nfc'];
    const key = await register(cookiesOf(signedUp), 'Key', { algorithm: 'EdDSA', transports });
    await signIn(key);

    const config = { database, users: BetterAuthUser, orm: { synchronize: true } };
    await withApp(config, async (app) => {
      const service = app.nest.get(PasskeyService);
      const rows = await app.dataSource.query('SELECT * FROM passkey ORDER BY name DESC');
      const options = { convert: fromBetterAuth, uvInitialized: true };
      expect(await service.importAll(rows, options)).toEqual({
        imported: 2,
        skipped: 0,
        failed: [],
      });
      expect(await service.list(id)).toMatchObject([
        { label: 'Phone', ...synced, createdAt: new Date(rows[0].createdAt) },
        { label: 'Key', counter: 1, transports, backupEligible: false },
      ]);

      for (const made of [phone, key, phone]) {
        const assertion = await app.sign(made, {}, { user_verification: 'required' });
        const { token } = bodyOf(await app.post('login', assertion));
        expect(bodyOf(await app.get('/me', { token }))).toMatchObject({ id, email: account.email });
      }
      expect(phone.userHandle).not.toBe(key.userHandle);
      expect(await service.list(id)).toMatchObject([
        { userHandle: phone.userHandle },
        { userHandle: key.userHandle },
      ]);
    });
  });
});
