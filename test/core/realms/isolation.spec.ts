import { getRealmToken, PasskeyService } from 'nestjs-passkey';
import { tokenIn } from '../../support/accounts.js';
import { bodyOf, cookiesOf, expectRefusal, newDevice, ORIGIN } from '../../support/client.js';
import { describeOnEachStorage, SQLITE } from '../../support/databases.js';
import { memorySessions } from '../../support/memory-sessions.js';
import { useRealmApp, withRealmApp } from './realm-app.js';

describeOnEachStorage('two realms with the same secret, origin and user id', (engine) => {
  const app = useRealmApp({ engine });
  const allRows = () => app.rows(['credentials', 'tokens', 'admins_credentials', 'admins_tokens']);

  async function refuses(send, status, code) {
    const before = await allRows();
    expectRefusal(await send(), status, code);
    expect(await allRows()).toEqual(before);
  }

  it('each sign in their own users, and list only their passkeys', async () => {
    const { user, admin } = await app.enrolledTwins();
    const [userToken, adminToken] = [await app.login(user), await app.admins.login(admin)];
    expect(bodyOf(await app.get('/me', { token: userToken })).name).toBe(user.name);
    expect(bodyOf(await app.get('/admin/me', { token: adminToken }))).toEqual({
      name: admin.name,
      inRequest: admin.name,
    });
    expect([
      bodyOf(await app.get('', { token: userToken })),
      bodyOf(await app.admins.get('', { token: adminToken })),
    ]).toMatchObject([
      [{ credential_id: user.passkey.credential_id }],
      [{ credential_id: admin.passkey.credential_id }],
    ]);
  });

  it("take no token or proof of the other's", async () => {
    const { user, admin } = await app.enrolledTwins();
    const [userToken, adminToken] = [await app.login(user), await app.admins.login(admin)];
    const [userProof, adminProof] = [await app.prove(user), await app.admins.prove(admin)];
    await refuses(() => app.get('/admin/me', { token: userToken }), 401, 'unauthenticated');
    await refuses(() => app.get('/me', { token: adminToken }), 401, 'unauthenticated');
    await refuses(
      () => app.admins.post('logout', {}, { token: userToken }),
      401,
      'unauthenticated',
    );
    await refuses(
      () => app.get('/admin/me', { ...admin.as, proof: userProof }),
      403,
      'passkey_required',
    );
    await refuses(
      () => app.get('/me', { token: user.jwt, proof: adminProof }),
      403,
      'passkey_required',
    );
    bodyOf(await app.get('/admin/me', { ...admin.as, proof: adminProof }));
  });

  it("take no passkey of the other's, and do not tell the browser to delete it", async () => {
    const { user, admin } = await app.enrolledTwins();
    for (const route of ['login', 'verify']) {
      const [atAdmins, atUsers] = [await app.admins.sign(user), await app.sign(admin)];
      await refuses(() => app.admins.post(route, atAdmins), 401, 'credential_not_allowed');
      await refuses(() => app.post(route, atUsers), 401, 'credential_not_allowed');
    }
  });

  it("take no challenge of the other's", async () => {
    const { user, admin } = await app.enrolledTwins();
    const assertion = await app.sign(admin);
    await refuses(() => app.admins.post('login', assertion), 401, 'challenge_invalid');
    const other = await app.twins();
    const credential = await app.create(other.user);
    await refuses(
      () => app.admins.post('register', credential, other.admin.as),
      400,
      'challenge_invalid',
    );
    await app.login(user);
  });

  it("take no enrollment token, recovery link or recovery code of the other's", async () => {
    const { user, admin } = await app.enrolledTwins();
    const [code] = await app.newCodes(user);
    const tokens = [
      await app.nest.get(PasskeyService).createEnrollment(user.id),
      await app.recoveryToken(user),
      await app.tokenForCode(user, code),
      await app.signUpToken(),
    ];
    for (const token of tokens)
      await refuses(
        () => app.admins.post('register/options', {}, { token }),
        401,
        'unauthenticated',
      );
    await refuses(
      () => app.admins.post('recover/code', { email: admin.email, code }),
      401,
      'recovery_code_invalid',
    );
  });

  it("end only their own user's sessions at a recovery", async () => {
    const { user, admin } = await app.enrolledTwins();
    const [userToken, adminToken] = [await app.login(user), await app.admins.login(admin)];
    await app.takeMails();
    await app.admins.post('recover', { email: admin.email });
    const [mail] = await app.takeMails();
    expect(mail.link).toContain('/admin/enroll#');
    await app.admins.register({ device: newDevice() }, {}, { token: tokenIn(mail) });
    expect([
      await app.statusOf(userToken),
      (await app.get('/admin/me', { token: adminToken })).status,
    ]).toEqual([200, 401]);
  });

  it('give the two different user handles, so that one device keeps both passkeys', async () => {
    const { user, admin } = await app.twins();
    const handles = [
      bodyOf(await app.post('register/options', {}, { token: user.jwt })).user.id,
      bodyOf(await app.admins.post('register/options', {}, admin.as)).user.id,
    ];
    expect(new Set(handles).size).toBe(2);
  });

  it("give the app each realm's own services", async () => {
    const { user, admin } = await app.enrolledTwins();
    await app.nest.get(getRealmToken(PasskeyService, ' Admins ')).removeAll(admin.id);
    expect(await app.nest.get(PasskeyService).list(user.id)).toMatchObject([
      { credentialId: user.passkey.credential_id },
    ]);
    expect(await app.nest.get(getRealmToken(PasskeyService, 'admins')).list(admin.id)).toEqual([]);
  });
});

describe('two realms with the same options', () => {
  const engine = SQLITE;

  it('have cookies of their own, and a route may require both', () =>
    withRealmApp({ engine, options: { cookie: { name: 'session' } } }, async (app) => {
      const { user, admin } = await app.enrolledTwins();
      const asUser = cookiesOf(await app.post('login', await app.sign(user)));
      const asAdmin = cookiesOf(await app.admins.post('login', await app.admins.sign(admin)));
      expect([asUser, asAdmin]).toEqual([
        expect.stringMatching(/^__Host-session=/),
        expect.stringMatching(/^__Host-session-admins=/),
      ]);
      expectRefusal(
        await app.get('/admin/me', { cookie: asUser.replace('=', '-admins=') }),
        401,
        'unauthenticated',
      );
      for (const cookie of [asUser, asAdmin])
        expectRefusal(await app.get('/admin/both', { cookie }), 401, 'unauthenticated');
      const cookie = `${asUser}; ${asAdmin}`;
      expect(bodyOf(await app.get('/admin/both', { cookie }))).toEqual([
        user.name,
        admin.name,
        user.name,
      ]);
      bodyOf(await app.admins.post('logout', {}, { cookie, origin: ORIGIN }), 204);
      expect([
        (await app.get('/me', { cookie })).status,
        (await app.get('/admin/me', { cookie })).status,
      ]).toEqual([200, 401]);
    }));

  it("take no session of the other's from a sessions class that they share", () => {
    const options = { sessions: memorySessions().MemorySessions, sessionRoutes: false };
    return withRealmApp({ engine, options }, async (app) => {
      const { user, admin } = await app.enrolledTwins();
      expect(user.passkey.id).toBe(admin.passkey.id);
      expectRefusal(
        await app.get('/admin/me', { token: await app.login(user) }),
        401,
        'unauthenticated',
      );
      bodyOf(await app.get('/admin/me', { token: await app.admins.login(admin) }));
    });
  });

  it("cannot decrypt a passkey that someone copies from the other's table", () =>
    withRealmApp({ engine, options: { encryption: { keys: ['k'.repeat(32)] } } }, async (app) => {
      const { user } = await app.twins();
      await app.register(user);
      const columns = Object.keys((await app.rows(['credentials']))[0][0]).join();
      await app.dataSource.query(
        `INSERT INTO passkey_admins_credentials (${columns}) SELECT ${columns} FROM passkey_credentials`,
      );
      bodyOf(await app.admins.post('login', await app.admins.sign(user)), 500);
      expect(app.logs.join()).toContain('encrypted with a key that is missing');
    }));

  it('answer unknown_credential only in the default realm, and only if their RP IDs differ', () =>
    withRealmApp(
      { engine, adminOptions: { relyingParty: { origins: ['https://admin.example'] } } },
      async (app) => {
        const user = await app.enrol();
        await app.nest.get(PasskeyService).removeAll(user.id);
        expectRefusal(await app.post('login', await app.sign(user)), 401, 'unknown_credential');
        const { admin } = await app.twins();
        const there = { origin: 'https://admin.example' };
        await app.admins.register(admin, there, admin.as);
        await app.nest.get(getRealmToken(PasskeyService, 'admins')).removeAll(admin.id);
        expectRefusal(
          await app.admins.post('login', await app.admins.sign(admin, there)),
          401,
          'credential_not_allowed',
        );
      },
    ));
});
