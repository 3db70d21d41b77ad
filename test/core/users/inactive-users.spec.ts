import { Controller, Get } from '@nestjs/common';
import { PasskeyCeremonies, PasskeyEvents, PasskeyService, RequirePasskey } from 'nestjs-passkey';
import { useApp } from '../../support/app.js';
import { bodyOf, expectRefusal, forge, newDevice } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { optionalModules } from '../../support/everything.js';
import { User } from '../../support/user.entity.js';

@Controller()
class ShopController {
  @RequirePasskey({ ifEnrolled: true }) @Get('cart') cart() {}
}

describe('isActive', () => {
  const asked = [];
  const app = useApp({
    engine: SQLITE,
    users: User,
    options: {
      async isActive(user) {
        asked.push(user);
        if (user.name === 'Outage') throw new Error('The ban list is away.');
        return user.name !== 'Banned';
      },
    },
    orm: { autoLoadEntities: true },
    module: { imports: optionalModules(), controllers: [ShopController] },
  });
  const rename = ({ id }, name) => app.dataSource.getRepository(User).update(id, { name });
  const ban = (person) => rename(person, 'Banned');

  it("gets the app's own user object, once for a guarded request", async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    asked.length = 0;
    bodyOf(await app.get('/me', { token }));
    expect(asked).toEqual([expect.any(User)]);
    expect(asked[0].email).toBe(person.email);
  });

  it.each(['login', 'verify'])('refuses a verified /%s, and reports it', async (route) => {
    const person = await app.enrol();
    await ban(person);
    const events = [];
    const stop = app.nest
      .get(PasskeyEvents)
      .on('passkey.authentication_failed', (event) => events.push(event));
    const assertion = await app.sign(person);
    await app.refuses(() => app.post(route, assertion), 403, 'user_inactive', { spends: true });
    stop();
    expect(events).toMatchObject([{ code: 'user_inactive', userId: String(person.id) }]);
  });

  it('tells nothing to someone without the key', async () => {
    const person = await app.enrol();
    const named = async () => (await app.options({ email: person.email })).allowCredentials;
    const before = await named();
    await ban(person);
    expect(await named()).toEqual(before);
    const forged = forge(await app.options(), person.passkey.credential_id);
    await app.refuses(() => app.post('login', forged), 401, 'invalid_signature');
  });

  it('stops tokens and proofs at once, for as long as the user is inactive', async () => {
    const person = await app.enrol();
    const ways = [
      { token: await app.login(person) },
      { token: person.jwt, proof: await app.prove(person) },
    ];
    await ban(person);
    for (const as of ways) {
      for (const path of ['/me', '/cart', '', 'signals', '/api/autofill/suggestions'])
        await app.refuses(() => app.get(path, as), 401, 'unauthenticated');
      await app.refuses(() => app.post('register/options', {}, as), 401, 'unauthenticated');
      expect(bodyOf(await app.get('/api/autofill/fallback', as)).name).toBe('Guest');
    }
    await rename(person, 'Welcome back');
    for (const as of ways) bodyOf(await app.get('/me', as));
  });

  it("refuses a user whom the app's own login still lets in", async () => {
    const person = await app.signUp();
    const [as, credential] = [{ token: person.jwt }, await app.create(person)];
    await ban(person);
    for (const send of [
      () => app.get('/cart', as),
      () => app.post('register/options', {}, as),
      () => app.post('register', credential, as),
    ])
      await app.refuses(send, 403, 'user_inactive');
  });

  it('refuses an enrollment, and does not use its token up', async () => {
    const person = await app.signUp();
    const as = { token: await app.nest.get(PasskeyService).createEnrollment(person.id) };
    const credential = await app.create(person, {}, as);
    await ban(person);
    await app.refuses(() => app.post('register/options', {}, as), 403, 'user_inactive');
    await app.refuses(() => app.post('register', credential, as), 403, 'user_inactive', {
      spends: true,
    });
    await rename(person, 'Welcome back');
    await app.register(person, {}, as);
  });

  it("holds in the app's own calls of the ceremonies", async () => {
    const [person, ceremonies] = [await app.enrol(), app.nest.get(PasskeyCeremonies)];
    const credential = newDevice().create(await ceremonies.startRegistration(person.id));
    await ban(person);
    const refusal = { code: 'user_inactive' };
    await expect(ceremonies.finishRegistration(person.id, credential)).rejects.toMatchObject(
      refusal,
    );
    await expect(ceremonies.finishAuthentication(await app.sign(person))).rejects.toMatchObject(
      refusal,
    );
  });

  it('lets an inactive user sign out for good', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    await ban(person);
    bodyOf(await app.post('logout', undefined, { token }), 204);
    await rename(person, 'Welcome back');
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
  });

  it('is a 500 when it throws, and lets nobody in', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    await rename(person, 'Outage');
    bodyOf(await app.get('/me', { token }), 500);
    bodyOf(await app.post('login', await app.sign(person)), 500);
  });
});
