import { PasskeyAccountService, PasskeyService } from 'nestjs-passkey';
import { useAccountApp, withAccountApp } from '../../support/accounts.js';
import { bodyOf, cookiesOf, expectRefusal, newDevice } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnEachStorage, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const withOptions = (options, work) =>
  withAccountApp({ users: User, engine: SQLITE, options }, work);

/** An owner, and an intruder who has a passkey, a session, codes and both kinds of link. */
async function invaded(app) {
  const owner = await app.enrol();
  const intruder = { device: newDevice() };
  intruder.passkey = await app.register(intruder, {}, { token: await app.login(owner) });
  intruder.token = await app.login(intruder);
  const [code, usedCode] = await app.newCodes(intruder);
  const tokens = {
    enrollment: await app.nest.get(PasskeyService).createEnrollment(owner.id),
    mailedLink: await app.recoveryToken(owner),
    tokenForCode: await app.tokenForCode(owner, usedCode),
  };
  const whatWorks = async () => {
    const answers = {
      ownersPasskey: await app.post('verify', await app.sign(owner)),
      intrudersPasskey: await app.post('verify', await app.sign(intruder)),
      session: await app.get('/me', { token: intruder.token }),
      code: await app.post('recover/code', { email: owner.email, code }),
    };
    for (const [name, token] of Object.entries(tokens))
      answers[name] = await app.post('register/options', {}, { token });
    return Object.keys(answers).filter((name) => answers[name].status === 200);
  };
  expect(await whatWorks()).toHaveLength(7);
  return { owner, intruder, whatWorks };
}

describeOnEachStorage('a lock-down', (engine) => {
  const app = useAccountApp({ users: User, engine });

  it('by the app leaves only the passkeys that it excepts, and later links work', async () => {
    const { owner, whatWorks } = await invaded(app);
    const heard = app.listenTo('disabled');
    await app.nest.get(PasskeyAccountService).lockDown(owner.id, { except: [owner.passkey] });
    expect([await whatWorks(), heard.length]).toEqual([['ownersPasskey'], 1]);

    await app.nest.get(PasskeyAccountService).lockDown(owner.id);
    expect(await whatWorks()).toEqual([]);
    await app.redeem(await app.nest.get(PasskeyService).createEnrollment(owner.id));
    await app.redeem(await app.recoveryToken(owner));
  });

  it('by the user keeps their passkey and the mailed link, signs them out, and is told', async () => {
    const { owner, whatWorks } = await invaded(app);
    const [token, heard] = [await app.login(owner), app.listenTo('locked_down')];
    await app.takeMails();
    bodyOf(await app.post('lock-down', undefined, { token }), 204);
    expect(await whatWorks()).toEqual(['ownersPasskey', 'mailedLink']);
    expect(await app.statusOf(token)).toBe(401);
    expect(await app.takeMails()).toMatchObject([{ kind: 'account_locked_down', to: owner.email }]);
    expect(heard).toMatchObject([
      ['locked_down', { userId: String(owner.id), passkey: { id: owner.passkey.id } }],
    ]);
  });

  it('needs a passkey from the last five minutes, and keeps the one that was shown last', async () => {
    const { owner, intruder, whatWorks } = await invaded(app);
    const lockDown = (as) => () => app.post('lock-down', {}, as);
    await app.refuses(lockDown({}), 401, 'unauthenticated');
    await app.refuses(lockDown({ token: owner.jwt }), 403, 'passkey_required');
    await app.refuses(lockDown({ token: (await app.signUp()).jwt }), 403, 'passkey_required');
    advanceClock(1000);
    bodyOf(await lockDown({ token: intruder.token, proof: await app.prove(owner) })(), 204);
    expect(await whatWorks()).toEqual(['ownersPasskey', 'mailedLink']);

    const token = await app.login(owner);
    advanceClock(301_000);
    await app.refuses(lockDown({ token }), 403, 'passkey_required');
  });

  it('of links alone, by revokeEnrollments, leaves the rest', async () => {
    const { owner, whatWorks } = await invaded(app);
    await app.nest.get(PasskeyAccountService).revokeEnrollments(owner.id);
    expect(await whatWorks()).toEqual(['ownersPasskey', 'intrudersPasskey', 'session', 'code']);
  });
});

describe('POST /lock-down', () => {
  it.each([
    [{ stepUpToManage: false }, 301_000, {}],
    [{ stepUpToManage: { maxAgeMs: 3_600_000 } }, 301_000, {}],
    [{ stepUpToManage: { maxAgeMs: 1000 } }, 2000, {}],
    [{ stepUpToManage: { userVerified: true } }, 0, { userVerified: false }],
  ])('is refused under %j after %i ms with %j', (options, age, settings) =>
    withOptions(options, async (app) => {
      const token = await app.login(await app.enrol(), settings);
      advanceClock(age);
      await app.refuses(() => app.post('lock-down', {}, { token }), 403, 'passkey_required');
    }),
  );

  it.each([
    [{ sessionRoutes: true, mailer: undefined }, 204],
    [{ sessionRoutes: false }, 204],
    [{ sessionRoutes: false, mailer: undefined }, 404],
  ])('with %j answers %i', (options, status) =>
    withOptions({ signUp: false, recovery: false, ...options }, async (app) => {
      const token = await app.login(await app.enrol());
      bodyOf(await app.post('lock-down', {}, { token }), status);
    }),
  );

  it('keeps no other passkey in place of the one shown last, if that one is not enough', () =>
    withOptions({ stepUpToManage: { userVerified: true } }, async (app) => {
      const person = await app.enrol();
      const token = await app.login(person);
      advanceClock(1000);
      const proof = await app.prove(person, { userVerified: false });
      await app.refuses(() => app.post('lock-down', {}, { token, proof }), 403, 'passkey_required');
    }));

  it('clears the cookies, and refuses another site', () =>
    withOptions({ cookie: true }, async (app) => {
      const cookie = cookiesOf(await app.post('login', await app.sign(await app.enrol())));
      const forged = await app.post('lock-down', {}, { cookie, origin: 'https://evil.example' });
      expectRefusal(forged, 401, 'origin_mismatch');
      const answer = await app.post('lock-down', {}, { cookie });
      expect([answer.headers['set-cookie'].length, cookiesOf(answer)]).toEqual([3, '']);
    }));
});
