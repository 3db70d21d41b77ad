import { ValidationPipe, VersioningType } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DataSource } from 'typeorm';
import { AppModule } from '../../docs/recipes/refresh-tokens/app.module.js';
import { hashPassword } from '../../docs/recipes/refresh-tokens/auth.service.js';
import { User } from '../../docs/recipes/refresh-tokens/entities.js';
import { bodyOf, Client, expectRefusal, newDevice, ORIGIN } from '../support/client.js';
import { advanceClock } from '../support/clock.js';
import { createDatabase, describeOn, MYSQL } from '../support/databases.js';

const SECRET = 'a secret of thirty-two characters or more';
const HOUR_MS = 3_600_000;

describeOn(MYSQL, 'the app with access and refresh tokens', (engine) => {
  const originalEnv = { ...process.env };
  let database,
    nest,
    api,
    people = 0;
  beforeAll(async () => {
    database = await createDatabase(engine);
    Object.assign(process.env, {
      DATABASE_URL: database.url,
      JWT_SECRET: SECRET,
      PASSKEY_SECRET: SECRET,
      PASSKEY_ORIGINS: ORIGIN,
    });
    nest = await NestFactory.create(AppModule, { logger: ['error'], abortOnError: false });
    nest.setGlobalPrefix('api').enableVersioning({ type: VersioningType.URI, defaultVersion: '1' });
    await nest.useGlobalPipes(new ValidationPipe({ transform: true })).listen(0, '127.0.0.1');
    api = new Client(`${await nest.getUrl()}/api/v1`, '/passkeys');
  });
  afterAll(async () => {
    for (const name of Object.keys(process.env))
      if (!(name in originalEnv)) delete process.env[name];
    Object.assign(process.env, originalEnv);
    await nest?.close();
    await database?.drop();
  });

  const bearer = ({ token }) => ({ token });
  const refresh = ({ refreshToken }) => api.post('/auth/refresh', { refreshToken });
  const withPasskey = async (device) => bodyOf(await api.post('login', await api.sign({ device })));

  /** A user who signs in with their password, and adds a passkey on their laptop. */
  async function newUser(role = 'admin') {
    const email = `user${(people += 1)}@acme.example`;
    const fields = { firstName: 'First', lastName: 'Last', passwordHash: hashPassword('right') };
    await nest.get(DataSource).manager.save(User, { email, role, ...fields });
    const withPassword = async () =>
      bodyOf(await api.post('/auth/login', { email, password: 'right' }));
    const [laptop, login] = [newDevice(), await withPassword()];
    expect(bodyOf(await api.post('register/options', {}, bearer(login))).user.displayName).toBe(
      'First Last',
    );
    const passkey = await api.register({ device: laptop }, {}, bearer(login));
    return { laptop, passkey, withPassword };
  }

  it('lets a passkey login through the admin route without a prompt, also after a refresh', async () => {
    const login = await withPasskey((await newUser()).laptop);
    expect(Object.keys(login)).toEqual(['token', 'refreshToken']);
    for (const each of [login, bodyOf(await refresh(login))])
      for (const path of ['/profile', '/orders', '/admin/payouts'])
        bodyOf(await api.get(path, bearer(each)));
    bodyOf(await refresh(login), 401);
  });

  it('asks for a passkey after a password login, but only of admins', async () => {
    const [admin, member] = [await newUser(), await newUser('member')];
    bodyOf(await api.get('/orders', bearer(await member.withPassword())));
    bodyOf(await api.get('/admin/payouts', bearer(await withPasskey(member.laptop))), 403);
    const as = bearer(await admin.withPassword());
    const proof = await api.answer(await api.get('/orders', as), { device: admin.laptop });
    bodyOf(await api.get('/orders', { ...as, proof }));
  });

  it('refreshes a login past tokenTtlMs, after which step-up answers for it', async () => {
    const { laptop } = await newUser();
    let login = await withPasskey(laptop);
    for (const status of [200, 200, 403]) {
      advanceClock(5 * HOUR_MS);
      bodyOf(await api.get('/orders', bearer(login)), 401);
      login = bodyOf(await refresh(login));
      bodyOf(await api.get('/orders', bearer(login)), status);
      bodyOf(await api.get('', bearer(login)));
    }
    const proof = await api.answer(await api.get('/admin/payouts', bearer(login)), {
      device: laptop,
    });
    login = bodyOf(await refresh(login));
    bodyOf(await api.get('/admin/payouts', { ...bearer(login), proof }));
  });

  it('ends the refresh token and the proof at a logout', async () => {
    const { laptop, withPassword } = await newUser();
    const [login, proof] = [await withPasskey(laptop), await api.prove({ device: laptop })];
    bodyOf(await api.post('/auth/logout', { refreshToken: login.refreshToken }), 204);
    bodyOf(await api.post('logout', {}, { ...bearer(login), proof }), 204);
    bodyOf(await refresh(login), 401);
    const next = { ...bearer(await withPassword()), proof };
    expectRefusal(await api.get('/orders', next), 403, 'passkey_required');
  });

  it.each([
    ['at once', 0],
    ['a day later', 24 * HOUR_MS],
  ])(
    "puts a stolen laptop out when its passkey is deleted %s, and not the owner's phone",
    async (_, laterMs) => {
      const { laptop, passkey } = await newUser();
      const phone = newDevice();
      let stolen = await withPasskey(laptop);
      await api.register({ device: phone }, {}, bearer(stolen));
      advanceClock(laterMs);
      stolen = bodyOf(await refresh(stolen));

      const owner = await withPasskey(phone);
      bodyOf(await api.send('DELETE', String(passkey.id), undefined, bearer(owner)), 204);
      expectRefusal(await api.post('register/options', {}, bearer(stolen)), 401, 'unauthenticated');
      expectRefusal(await api.get('/admin/payouts', bearer(stolen)), 401, 'unauthenticated');
      bodyOf(await refresh(stolen), 401);
      bodyOf(await api.get('/admin/payouts', bearer(bodyOf(await refresh(owner)))));
    },
  );
});
