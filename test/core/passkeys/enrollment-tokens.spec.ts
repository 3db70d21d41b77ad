import { PasskeyCeremonies, PasskeyService } from 'nestjs-passkey';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, expectRefusal, newDevice, using } from '../../support/client.js';
import { advanceClock, setClock } from '../../support/clock.js';
import { describeOnAllPairs, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

describeOnAllPairs('an enrollment token', (engine) => {
  const app = useApp({ engine, users: User });
  const issue = async (user, options?) => ({
    token: await app.nest.get(PasskeyService).createEnrollment(user, options),
  });
  const isRefused = (as) =>
    app.refuses(() => app.post('register/options', {}, as), 401, 'unauthenticated');

  it('adds one passkey for a user who lost theirs, with no step-up', async () => {
    const person = { ...(await app.enrol()), device: newDevice() };
    const as = await issue(person.id);
    const second = await app.create({ device: newDevice() }, {}, as);
    await app.register(person, {}, as);
    expect(bodyOf(await app.get('/me', { token: await app.login(person) })).id).toBe(person.id);
    expect((await isRefused(as)).body.message).toContain('has been used');
    await app.refuses(() => app.post('register', second, as), 401, 'unauthenticated');
  });

  it('opens no other route', async () => {
    const person = await app.enrol();
    const as = await issue(person);
    for (const send of [
      () => app.get('', as),
      () => app.get('signals', as),
      () => app.get('/me', as),
      () => app.post('logout', undefined, as),
      () => app.send('DELETE', String(person.passkey.id), undefined, as),
    ])
      await app.refuses(send, 401, 'unauthenticated');
    expectRefusal(
      await app.get('/me', { token: person.jwt, proof: as.token }),
      403,
      'passkey_required',
    );
  });

  it('has one winner among parallel registrations', async () => {
    const person = await app.signUp();
    const as = await issue(person);
    const credentials = await Promise.all(
      Array.from({ length: 10 }, () => app.create(person, {}, as)),
    );
    const answers = await Promise.all(credentials.map((body) => app.post('register', body, as)));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, ...Array(9).fill(401)]);
    expect(bodyOf(await app.get('', { token: person.jwt }))).toHaveLength(1);
  });

  it('is not used up by a registration that is refused', async () => {
    const person = await app.enrol();
    const as = await issue(person);
    const attempt = async (settings) =>
      app.post('register', await app.create(person, settings, as), as);
    expectRefusal(await attempt({ origin: 'https://evil.example' }), 400, 'origin_mismatch');
    expectRefusal(await attempt(using(person.passkey)), 409, 'credential_exists');
    bodyOf(await attempt({}));
  });

  it('may have spaces and a line break around it', async () => {
    const person = await app.signUp();
    const { token } = await issue(person);
    const options = await app.nest.get(PasskeyCeremonies).startEnrollment(` ${token}\r\n`);
    expect(options.user.name).toBe(person.email);
  });

  it('lasts 15 minutes, or as long as asked', async () => {
    const person = await app.signUp();
    setClock(Date.now());
    const [usual, long] = [await issue(person), await issue(person, { ttlMs: 86_400_000 })];
    advanceClock(899_999);
    bodyOf(await app.post('register/options', {}, usual));
    advanceClock(1);
    expect((await isRefused(usual)).body.message).toContain('expired');
    bodyOf(await app.post('register/options', {}, long));
  });

  it('dies when altered, or when its user changes email or goes', async () => {
    const [moved, deleted] = [await app.signUp(), await app.signUp()];
    const tokens = [await issue(moved), await issue(deleted)];
    for (const token of ['pke_', `pke_AAAA${tokens[0].token.slice(8)}`]) await isRefused({ token });
    await app.dataSource.getRepository(User).update(moved.id, { email: `new.${moved.email}` });
    await app.dataSource.getRepository(User).delete(deleted.id);
    for (const as of tokens) await isRefused(as);
    await expect(issue(deleted)).rejects.toMatchObject({ code: 'unauthenticated' });
  });
});

describe('an enrollment token whose passkey met a database error', () => {
  it('still works, since one transaction spends it and stores the passkey', () =>
    withApp({ engine: SQLITE, users: User }, async (app) => {
      const person = await app.signUp();
      const as = { token: await app.nest.get(PasskeyService).createEnrollment(person) };
      await app.dataSource.query(`CREATE TRIGGER broken BEFORE INSERT ON passkey_credentials
        BEGIN SELECT * FROM missing_table; END`);
      bodyOf(await app.post('register', await app.create(person, {}, as), as), 500);
      await app.dataSource.query('DROP TRIGGER broken');
      await app.register(person, {}, as);
    }));
});

describeOnAllPairs('a user at maxPasskeys whose passkey is disabled', (engine) => {
  const app = useApp({ engine, users: User, options: { maxPasskeys: 2 } });
  let person, service, enabledPasskey;
  beforeEach(async () => {
    service = app.nest.get(PasskeyService);
    person = await app.enrol();
    enabledPasskey = await app.register(person, {}, { token: await app.login(person) });
    await service.disable(person.id, person.passkey);
  });
  const enrollment = async () => ({ token: await service.createEnrollment(person.id) });
  const excludedIds = (options) => options.excludeCredentials.map(({ id }) => id);

  it('can replace it on the same device, under an enrollment token', async () => {
    const as = await enrollment();
    const options = bodyOf(await app.post('register/options', {}, as));
    expect(excludedIds(options)).toEqual([enabledPasskey.credential_id]);
    bodyOf(await app.post('register', person.device.create(options), as));
    bodyOf(await app.get('/me', { token: await app.login(person) }));
  });

  it("can do so through the app's own controller too", async () => {
    const [ceremonies, { token }] = [app.nest.get(PasskeyCeremonies), await enrollment()];
    const options = await ceremonies.startEnrollment(token);
    expect(excludedIds(options)).toEqual([enabledPasskey.credential_id]);
    await ceremonies.finishEnrollment(token, person.device.create(options));
    expect(await service.list(person.id)).toHaveLength(3);
  });

  it('gets no more enabled passkeys than the limit, even in parallel', async () => {
    const tokens = await Promise.all(Array.from({ length: 4 }, enrollment));
    const bodies = await Promise.all(tokens.map((as) => app.create(person, {}, as)));
    const answers = await Promise.all(tokens.map((as, i) => app.post('register', bodies[i], as)));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409]);
    const as = await enrollment();
    await app.refuses(() => app.post('register/options', {}, as), 409, 'too_many_passkeys');
  });

  it('has it counted while signed in, where they can delete it', async () => {
    const as = { token: await app.login(person) };
    await app.refuses(() => app.post('register/options', {}, as), 409, 'too_many_passkeys');
    const credential = await app.create(person, {}, await enrollment());
    await app.refuses(() => app.post('register', credential, as), 409, 'too_many_passkeys', {
      spends: true,
    });
  });
});
