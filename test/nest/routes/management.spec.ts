import { useApp, withApp } from '../../support/app.js';
import { bodyOf, expectRefusal, newDevice, using } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnEachStorage, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

describeOnEachStorage('managing passkeys', (engine) => {
  const app = useApp({ engine, users: User });
  const patch = ({ id }, body, as) => app.send('PATCH', String(id), body, as);
  const remove = ({ id }, as) => app.send('DELETE', String(id), undefined, as);
  let person, spare, as;

  beforeEach(async () => {
    person = await app.enrol();
    as = { token: await app.login(person) };
    spare = { ...person, device: newDevice() };
    spare.passkey = await app.register(spare, {}, as);
  });

  it('renames with no step-up, and keeps the label as text', async () => {
    const label = `<b>'; DROP -- 🔑 \\u0041`;
    const { passkey } = bodyOf(
      await patch(spare.passkey, { label: ` ${label} ` }, { token: person.jwt }),
    );
    expect(passkey).toEqual({ ...spare.passkey, label });
    expect(bodyOf(await app.get('', as))[1]).toEqual(passkey);
  });

  it.each([
    { label: ' ' },
    { label: 5 },
    { label: 'x'.repeat(256) },
    { enabled: 'false' },
    { enabled: '' },
    { label: '', enabled: false },
    [],
  ])('refuses the change %j', async (body) => {
    await app.refuses(() => patch(spare.passkey, body, as), 400, 'validation_failed');
  });

  it('a change that is not sent as JSON is refused, not dropped', async () => {
    const asText = { ...as, 'content-type': 'text/plain' };
    await app.refuses(
      () => patch(person.passkey, { enabled: false }, asText),
      400,
      'validation_failed',
    );
  });

  it('ends the tokens and proofs of a disabled passkey, for good', async () => {
    const [token, proof] = [await app.login(spare), await app.prove(spare)];
    expect(bodyOf(await patch(spare.passkey, { enabled: false }, as)).passkey.enabled).toBe(false);
    expectRefusal(await app.post('login', await app.sign(spare)), 401, 'passkey_disabled');
    bodyOf(await patch(spare.passkey, { enabled: true }, as));
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
    expectRefusal(await app.get('/me', { token: person.jwt, proof }), 403, 'passkey_required');
    bodyOf(await app.get('/me', { token: await app.login(spare) }));
  });

  it('ends the tokens and proofs of a deleted passkey, and no others', async () => {
    const [token, proof] = [await app.login(spare), await app.prove(spare)];
    bodyOf(await remove(spare.passkey, as), 204);
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
    expectRefusal(await app.get('/me', { token: person.jwt, proof }), 403, 'passkey_required');
    expectRefusal(await app.post('login', await app.sign(spare)), 401, 'unknown_credential');
    expect(bodyOf(await app.get('', as))).toMatchObject([{ id: person.passkey.id }]);
  });

  it("answers 404 for another user's passkey, and for what is no id", async () => {
    const { passkey } = await app.enrol();
    for (const id of [passkey.id, 0, 'abc', `${spare.passkey.id}abc`, '9'.repeat(30), '%00']) {
      await app.refuses(() => patch({ id }, { label: 'Mine' }, as), 404, 'passkey_not_found');
      await app.refuses(() => remove({ id }, as), 404, 'passkey_not_found');
    }
    await app.refuses(() => remove(passkey, {}), 401, 'unauthenticated');
  });

  it('demands a recent passkey to add, enable, disable or delete one', async () => {
    bodyOf(await patch(spare.passkey, { enabled: false }, as));
    const credential = await app.create({ ...person, device: newDevice() }, {}, as);
    const calls = (caller) => [
      () => app.post('register/options', {}, caller),
      () => app.post('register', credential, caller),
      () => patch(spare.passkey, { enabled: true, label: 'Changed too' }, caller),
      () => patch(person.passkey, { enabled: false }, caller),
      () => remove(spare.passkey, caller),
    ];
    advanceClock(300_001);
    let refusal;
    for (const send of [...calls({ token: person.jwt }), ...calls(as)])
      refusal = await app.refuses(send, 403, 'passkey_required');
    const proof = await app.answer(refusal, person, using(person.passkey));
    bodyOf(await remove(spare.passkey, { token: person.jwt, proof }), 204);
  });

  it('gives what the Signal API needs, disabled passkeys too', async () => {
    bodyOf(await patch(spare.passkey, { enabled: false }, as));
    const handle = {
      user_handle: (await app.stored(person.passkey)).userHandle,
      credential_ids: [person.passkey.credential_id, spare.passkey.credential_id],
    };
    expect(bodyOf(await app.get('signals', { token: person.jwt }))).toEqual({
      rp_id: 'acme.example',
      name: person.email,
      display_name: person.name,
      ...handle,
      user_handles: [handle],
    });
    expectRefusal(await app.get('signals'), 401, 'unauthenticated');
  });
});

describe('options for management', () => {
  const start = (options, work) => withApp({ engine: SQLITE, users: User, options }, work);

  it('lets a password alone manage with stepUpToManage: false', () =>
    start({ stepUpToManage: false }, async (app) => {
      const person = await app.enrol();
      const { id } = await app.register(person);
      bodyOf(await app.send('DELETE', String(id), undefined, { token: person.jwt }), 204);
    }));

  it('can demand user verification too', () =>
    start({ stepUpToManage: { userVerified: true } }, async (app) => {
      const token = await app.login(await app.enrol(), { userVerified: false });
      expectRefusal(await app.post('register/options', {}, { token }), 403, 'passkey_required');
    }));

  it('has no /login with login: false, while a second factor still works', () =>
    start({ login: false }, async (app) => {
      const person = await app.enrol();
      bodyOf(await app.post('login', await app.sign(person)), 404);
      bodyOf(await app.get('/me', { token: person.jwt, proof: await app.prove(person) }));
    }));
});
