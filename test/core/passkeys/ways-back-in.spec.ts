import { Controller, Get } from '@nestjs/common';
import { PasskeyService, RequirePasskey } from 'nestjs-passkey';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, cookiesOf, expectRefusal, newDevice, using } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

// One test for each row of docs/guides/help-a-locked-out-user.md.

@Controller()
class AppController {
  @RequirePasskey({ ifEnrolled: true }) @Get('if-enrolled') ifEnrolled() {}
}

const app = useApp({ engine: SQLITE, users: User, module: { controllers: [AppController] } });
const service = (on = app) => on.nest.get(PasskeyService);
const withOptions = (options, work) =>
  withApp({ database: app.database, users: User, options }, work);
const tryLogin = async (person, settings?, on = app) =>
  on.post('login', await on.sign(person, settings));

/** What the app's own login gets on a guarded route, on one under `ifEnrolled`, and when adding a passkey. */
async function seenWithOwnLogin({ jwt: token }) {
  const answers = [
    await app.get('/me', { token }),
    await app.get('/if-enrolled', { token }),
    await app.post('register/options', {}, { token }),
  ];
  return answers.map((answer) => {
    if (answer.status === 200) return 'passes';
    expectRefusal(answer, 403, 'passkey_required');
    return answer.body.options?.allowCredentials.map(({ id }) => id) ?? null;
  });
}

/** Adds a passkey under an enrollment token, as a browser would, and signs in with it. */
async function recover(person, { on = app, holds = person.passkey } = {}) {
  const as = { token: await service(on).createEnrollment(person.id) };
  const options = bodyOf(await on.post('register/options', {}, as));
  // An authenticator refuses to register if it holds an excluded passkey.
  expect(options.excludeCredentials.map(({ id }) => id)).not.toContain(holds?.credential_id);
  bodyOf(await on.post('register', person.device.create(options), as));
  const token = await on.login(person);
  expect(bodyOf(await on.get('/me', { token })).id).toBe(person.id);
  return token;
}

async function withTwoPasskeys() {
  const person = await app.enrol();
  return { ...person, other: await app.register(person, {}, { token: await app.login(person) }) };
}

describe('a user whose passkeys are', () => {
  it('none yet adds one with their own login, or with an enrollment token', async () => {
    const person = await app.signUp();
    expect(await seenWithOwnLogin(person)).toEqual([null, 'passes', 'passes']);
    await app.register(person);
    await recover(await app.signUp());
  });

  it('enabled signs in, and adds another after signing', async () => {
    const person = await app.enrol();
    expect(await seenWithOwnLogin(person)).toEqual(Array(3).fill([person.passkey.credential_id]));
    await app.register(person, {}, { token: person.jwt, proof: await app.prove(person) });
  });

  it('one disabled and one enabled enables it through the other', async () => {
    const person = await withTwoPasskeys();
    await service().disable(person.id, person.passkey);
    expectRefusal(await tryLogin(person, using(person.passkey)), 401, 'passkey_disabled');
    expect(await seenWithOwnLogin(person)).toEqual(Array(3).fill([person.other.credential_id]));
    const token = await app.login(person, using(person.other));
    bodyOf(await app.send('PATCH', String(person.passkey.id), { enabled: true }, { token }));
    bodyOf(await tryLogin(person, using(person.passkey)));
  });

  it('all disabled needs the app to enable one, or to send an enrollment token', async () => {
    const person = await app.enrol();
    const [path, token] = [String(person.passkey.id), await app.login(person)];
    bodyOf(await app.send('PATCH', path, { enabled: false }, { token }));
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
    expectRefusal(await tryLogin(person), 401, 'passkey_disabled');
    const { allowCredentials } = await app.options({ email: person.email });
    expect(allowCredentials.map(({ id }) => id)).not.toContain(person.passkey.credential_id);
    expect(await seenWithOwnLogin(person)).toEqual([null, null, null]);
    expectRefusal(
      await app.send('PATCH', path, { enabled: true }, { token: person.jwt }),
      403,
      'passkey_required',
    );

    await service().enable(person.id, person.passkey);
    bodyOf(await tryLogin(person));
    await service().disableAll(person.id);
    await recover(person);
  });

  it('one deleted and one enabled signs in with the other', async () => {
    const person = await withTwoPasskeys();
    await service().remove(person.id, person.passkey);
    expectRefusal(await tryLogin(person, using(person.passkey)), 401, 'unknown_credential');
    expect(await seenWithOwnLogin(person)).toEqual(Array(3).fill([person.other.credential_id]));
    bodyOf(await tryLogin(person, using(person.other)));
  });

  it('all deleted is as one who never had any', async () => {
    const person = await app.enrol();
    await service().removeAll(person.id);
    expectRefusal(await tryLogin(person), 401, 'unknown_credential');
    expect(await seenWithOwnLogin(person)).toEqual([null, 'passes', 'passes']);
    await recover(person);
  });

  it('on a lost device enrols a new one, and deletes the lost one', async () => {
    const person = { ...(await app.enrol()), device: newDevice() };
    const token = await recover(person, { holds: null });
    bodyOf(await app.send('DELETE', String(person.passkey.id), undefined, { token }), 204);
  });

  it('only at another relying party needs an enrollment token', async () => {
    const relyingParty = { origins: ['https://old.example'] };
    const person = await withOptions({ relyingParty }, (old) => old.enrol());
    expect(await seenWithOwnLogin(person)).toEqual([null, null, null]);
    await recover(person);
  });
});

describe('under an option', () => {
  it("userVerification: 'required' takes a key without a PIN once it is vouched for, or replaced", async () => {
    const [vouched, replaced] = [
      await app.enrol({ userVerified: false }),
      await app.enrol({ userVerified: false }),
    ];
    await withOptions({ userVerification: 'required' }, async (on) => {
      for (const person of [vouched, replaced])
        expectRefusal(await tryLogin(person, {}, on), 401, 'user_not_verified');
      bodyOf(await on.post('verify', await on.sign(vouched), { token: vouched.jwt }));
      bodyOf(await tryLogin(vouched, {}, on));
      await service(on).disable(replaced.id, replaced.passkey);
      await recover(replaced, { on });
    });
  });

  it('loginResponse lets the login vouch again once isLoginWithoutPasskey is set', async () => {
    const person = await app.enrol({ userVerified: false });
    const loginResponse = (body) => body;
    const vouch = async (on) =>
      on.post('verify', await on.sign(person, {}, { user_verification: 'required' }), {
        token: person.jwt,
      });
    await withOptions({ loginResponse }, async (on) => {
      await on.login(person);
      expectRefusal(await vouch(on), 401, 'user_not_verified');
    });
    await withOptions({ loginResponse, isLoginWithoutPasskey: () => true }, async (on) =>
      bodyOf(await vouch(on)),
    );
  });

  it("login: false takes an enrollment token, then the app's login and the new passkey", () =>
    withOptions({ login: false }, async (on) => {
      const person = await on.enrol();
      await service(on).disableAll(person.id);
      bodyOf(await tryLogin(person, {}, on), 404);
      expect(bodyOf(await on.get('/me', { token: person.jwt }), 403).options).toBeNull();
      await on.register(person, {}, { token: await service(on).createEnrollment(person.id) });
      bodyOf(await on.get('/me', { token: person.jwt, proof: await on.prove(person) }));
    }));

  it('algorithms leaves the enrollment token for another device', () =>
    withOptions({ algorithms: [-7] }, async (on) => {
      const person = await on.signUp();
      const as = { token: await service(on).createEnrollment(person.id) };
      const refused = await on.create({ device: newDevice({ algorithm: 'EdDSA' }) }, {}, as);
      expectRefusal(await on.post('register', refused, as), 400, 'unsupported_algorithm');
      await on.register(person, {}, as);
    }));

  it('enrollmentTtlMs ends a link, and a new one works', async () => {
    const person = await app.signUp();
    const token = await service().createEnrollment(person.id);
    advanceClock(900_000);
    expectRefusal(await app.post('register/options', {}, { token }), 401, 'unauthenticated');
    await recover(person);
  });

  it("onClone: 'disable' takes a synced passkey again once it is unset", async () => {
    const synced = { backupEligible: true, counter: 5 };
    const person = await app.enrol(synced);
    await withOptions({ onClone: 'disable' }, async (on) => {
      expectRefusal(await tryLogin(person, synced, on), 401, 'counter_regressed');
      expectRefusal(await tryLogin(person, synced, on), 401, 'passkey_disabled');
    });
    await service().enable(person.id, person.passkey);
    for (const counter of [5, 0]) bodyOf(await tryLogin(person, { ...synced, counter }));
  });

  it("onClone: 'reject' takes a counter that fell behind once it is disabled and enabled", () =>
    withOptions({ onClone: 'reject' }, async (on) => {
      const person = await on.enrol({ counter: 50 });
      expectRefusal(await tryLogin(person, { counter: 1 }, on), 401, 'counter_regressed');
      for (const method of ['disable', 'enable'])
        await service(on)[method](person.id, person.passkey);
      bodyOf(await tryLogin(person, { counter: 2 }, on));
    }));

  it('maxPasskeys makes room once the lost ones are disabled', () =>
    withOptions({ maxPasskeys: 1 }, async (on) => {
      const person = { ...(await on.enrol()), device: newDevice() };
      const token = await service(on).createEnrollment(person.id);
      expectRefusal(await on.post('register/options', {}, { token }), 409, 'too_many_passkeys');
      await service(on).disableAll(person.id);
      await recover(person, { on });
    }));

  it("stepUpToManage: false lets the app's own login enable or add one", () =>
    withOptions({ stepUpToManage: false }, async (on) => {
      const person = await on.enrol();
      await service(on).disableAll(person.id);
      await on.register({ ...person, device: newDevice() });
      bodyOf(
        await on.send('PATCH', String(person.passkey.id), { enabled: true }, { token: person.jwt }),
      );
      bodyOf(await tryLogin(person, {}, on));
    }));

  it('allowDuplicates: false excludes a disabled passkey too, for a user who is signed in', async () => {
    const person = await withTwoPasskeys();
    await service().disable(person.id, person.passkey);
    const token = await app.login(person);
    expect(
      bodyOf(await app.post('register/options', {}, { token })).excludeCredentials,
    ).toHaveLength(2);
  });

  it('algorithms and attestation do not judge a passkey that is there', async () => {
    const person = await app.enrol({ algorithm: 'EdDSA' });
    const attestation = { conveyance: 'direct', requireTrusted: true };
    await withOptions({ algorithms: [-7], attestation }, async (on) =>
      bodyOf(await tryLogin(person, {}, on)),
    );
  });

  class RefuseAll {
    beforeRegistration = () => false;
    beforeAuthentication = () => false;
  }

  it.each([
    [{ policies: [RefuseAll] }, 'policy_refused'],
    [{ isActive: () => false }, 'user_inactive'],
  ])('%p refuses an enrollment token too, and deletes nothing', async (options, code) => {
    const person = await app.enrol();
    const as = { token: await service().createEnrollment(person.id) };
    const credential = await app.create({ device: newDevice() }, {}, as);
    await withOptions(options, async (on) => {
      expectRefusal(await tryLogin(person, {}, on), 403, code);
      expectRefusal(await on.post('register', credential, as), 403, code);
    });
    bodyOf(await tryLogin(person));
  });

  it("cookie lets /logout clear another user's session", () =>
    withOptions({ cookie: true }, async (on) => {
      const [earlier, { jwt: token }] = [await on.enrol(), await on.signUp()];
      const cookie = cookiesOf(await tryLogin(earlier, {}, on));
      expectRefusal(await on.get('', { cookie, token }), 401, 'unauthenticated');
      bodyOf(await on.post('logout', undefined, { cookie, token }), 204);
      bodyOf(await on.get('', { cookie, token }));
    }));

  it('rateLimit lets them in after the time that it names', () =>
    withOptions({ rateLimit: { perMinute: 2 } }, async (on) => {
      const person = await on.enrol();
      await on.login(person);
      const refusal = await on.post('verify/options', {});
      expectRefusal(refusal, 429, 'rate_limited');
      advanceClock(Number(refusal.headers['retry-after']) * 1000);
      bodyOf(await tryLogin(person, {}, on));
    }));

  it('a new secret ends ceremonies and enrollment tokens, but no passkey or session', async () => {
    const person = await app.enrol();
    const [token, assertion] = [await app.login(person), await app.sign(person)];
    const enrollment = await service().createEnrollment(person.id);
    await withOptions({ secret: 'n'.repeat(32) }, async (on) => {
      expectRefusal(await on.post('login', assertion), 401, 'challenge_invalid');
      expectRefusal(
        await on.post('register/options', {}, { token: enrollment }),
        401,
        'unauthenticated',
      );
      bodyOf(await on.get('/me', { token }));
      bodyOf(await tryLogin(person, {}, on));
    });
  });

  it('a lost encryption key is a 500, until the passkey is replaced', async () => {
    const under = (key, work) => withOptions({ encryption: { keys: [key.repeat(32)] } }, work);
    const person = await under('a', (on) => on.enrol());
    await under('b', async (on) => {
      bodyOf(await tryLogin(person, {}, on), 500);
      await service(on).disable(person.id, person.passkey);
      await recover(person, { on });
    });
  });

  it('enabled: false refuses everyone, and deletes nothing', async () => {
    const token = await app.login(await app.enrol());
    await withOptions({ enabled: false }, async (on) => {
      bodyOf(await on.post('verify/options', {}), 404);
      expectRefusal(await on.get('/me', { token }), 401, 'unauthenticated');
    });
    bodyOf(await app.get('/me', { token }));
  });
});
