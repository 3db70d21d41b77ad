import { Passkey, PasskeyService } from 'nestjs-passkey';
import { useApp } from '../../support/app.js';
import { bodyOf, forge } from '../../support/client.js';
import { describeOnAllPairs } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';
import { keyOf, makePasskey } from './source-rows.js';

describeOnAllPairs("an imported passkey's handle", (engine) => {
  const app = useApp({ engine, users: User, options: { stepUpToManage: false } });
  const ADOPT = { adoptUserHandle: true };
  let owner;
  beforeEach(async () => (owner = await app.signUp()));

  async function imported(fields, handle?, user = owner) {
    const made = makePasskey(handle);
    const service = app.nest.get(PasskeyService);
    const passkey = await service.import(user, { ...keyOf(made), ...fields });
    return { ...made, passkey };
  }
  const storedHandle = async ({ passkey }) => (await app.stored(passkey)).userHandle;
  const nextHandle = async () =>
    bodyOf(await app.post('register/options', {}, { token: owner.jwt })).user.id;
  const signals = async () => bodyOf(await app.get('signals', { token: owner.jwt }));
  const refusesLogin = (body, code, options?) =>
    app.refuses(() => app.post('login', body), 401, code, options);

  it.each(['42', 42, 42n, ' Zoë '])('can be the text %p', async (userHandleText) => {
    const made = await imported({ userHandleText }, String(userHandleText));
    await refusesLogin(await app.sign(made, { userHandle: 'AAAA' }), 'credential_not_allowed');
    await app.login(made);
  });

  it('is adopted from the first login, for that passkey alone, and then enforced', async () => {
    const [first, second] = [await imported(ADOPT), await imported(ADOPT)];
    await app.login(first);
    expect([await storedHandle(first), await storedHandle(second)]).toEqual([first.userHandle, '']);
    const withOtherHandle = await app.sign(first, { userHandle: second.userHandle });
    await refusesLogin(withOtherHandle, 'credential_not_allowed');
    await app.prove(second);
    expect(await storedHandle(second)).toBe(second.userHandle);
  });

  it('is adopted by each of several passkeys that sign in at once', async () => {
    const all = [
      await imported(ADOPT),
      await imported(ADOPT),
      await imported({ userHandle: 'NDI' }, '42'),
    ];
    const bodies = await Promise.all(all.map((made) => app.sign(made)));
    for (const answer of await Promise.all(bodies.map((body) => app.post('login', body))))
      bodyOf(answer);
    for (const made of all) expect(await storedHandle(made)).toBe(made.userHandle);
  });

  it('is adopted when the counter of a synced passkey did not rise', async () => {
    const made = await imported({ ...ADOPT, backupEligible: true, counter: 100 });
    await app.login(made, { backupEligible: true });
    expect(await storedHandle(made)).toBe(made.userHandle);
  });

  it('is not adopted from a login that is refused', async () => {
    const made = await imported(ADOPT);
    await refusesLogin(forge(await app.options(), made.passkey.credentialId), 'invalid_signature');
    await refusesLogin(await app.sign(made, { userHandle: null }), 'credential_not_allowed');
    await app.nest.get(PasskeyService).disable(owner, made.passkey);
    const body = await app.sign(made);
    await app.refuses(() => app.post('login', body), 401, 'passkey_disabled', { spends: true });
  });

  it('waits for an assertion that carries one', async () => {
    const made = await imported(ADOPT);
    const body = await app.sign(made, { userHandle: null }, { email: owner.email });
    bodyOf(await app.post('login', body));
    expect(await storedHandle(made)).toBe('');
    await app.login(made);
    expect(await storedHandle(made)).toBe(made.userHandle);
  });

  it("signs the passkey's owner in, even if it is another user's handle", async () => {
    const other = await app.enrol();
    const made = await imported(ADOPT);
    const body = await app.sign(made, { userHandle: await storedHandle(other) });
    expect(bodyOf(await app.post('login', body)).user.id).toBe(owner.id);
    expect(bodyOf(await app.post('login', await app.sign(other))).user.id).toBe(other.id);
  });

  it('is never the handle of a later passkey, whether it was given or adopted', async () => {
    const ownHandle = await nextHandle();
    await app.login(await imported(ADOPT));
    await imported(ADOPT);
    await app.login(await imported({ userHandleText: '42' }, '42'), { backupEligible: true });
    await imported({ userHandle: null });
    expect(await nextHandle()).toBe(ownHandle);
    expect(await storedHandle({ passkey: await app.register(owner) })).toBe(ownHandle);
  });

  it('stays the handle of a user whom version 0.1.0 imported', async () => {
    const { passkey, userHandle } = await imported({ userHandleText: '42' }, '42');
    await app.dataSource.getRepository(Passkey).update(passkey.id, { capabilities: {} });
    expect(await nextHandle()).toBe(userHandle);
  });

  it("is, for a U2F key, that of the user's oldest passkey, as in version 0.1.0", async () => {
    const oldest = await imported({ userHandle: Buffer.from('42') }, '42');
    expect(await storedHandle(await imported({ userHandle: null }))).toBe(oldest.userHandle);
  });

  it('is listed by /signals, with every passkey that may have it', async () => {
    const unknown = await imported(ADOPT);
    expect(await signals()).toMatchObject({ user_handle: await nextHandle(), user_handles: [] });

    const known = await imported({ userHandleText: '42' }, '42');
    const [unknownId, knownId] = [unknown, known].map(({ passkey }) => passkey.credentialId);
    const ownId = (await app.register(owner)).credential_id;
    expect(await signals()).toMatchObject({
      user_handle: known.userHandle,
      credential_ids: [unknownId, knownId, ownId],
      user_handles: [
        { user_handle: known.userHandle, credential_ids: [unknownId, knownId] },
        { user_handle: await nextHandle(), credential_ids: [unknownId, ownId] },
      ],
    });

    await app.login(unknown);
    expect((await signals()).user_handles).toEqual([
      { user_handle: known.userHandle, credential_ids: [knownId] },
      { user_handle: await nextHandle(), credential_ids: [ownId] },
    ]);
  });

  describe('at /signals', () => {
    const listedHandles = async () =>
      (await signals()).user_handles.map((each) => each.user_handle);
    const expectNoHandleListed = async () =>
      expect(await signals()).toMatchObject({ user_handle: await nextHandle(), user_handles: [] });

    it("is left out if it was adopted, since it may be another user's", async () => {
      const userHandle = await storedHandle(await app.enrol());
      const made = await imported(ADOPT);
      for (let login = 0; login < 2; login++) {
        bodyOf(await app.post('login', await app.sign(made, { userHandle })));
        expect(await storedHandle(made)).toBe(userHandle);
        await expectNoHandleListed();
      }
    });

    it('is left out if version 0.2.0 may have adopted it', async () => {
      const made = await imported(ADOPT);
      await app.dataSource.getRepository(Passkey).update(made.passkey.id, {
        userHandle: made.userHandle,
        lastUsedAt: new Date(),
        capabilities: { hasImportedUserHandle: true, backupEligibleAtRegistration: false },
      });
      await expectNoHandleListed();
      await app.login(made);
      await expectNoHandleListed();
    });

    it('is not copied by a U2F key from a passkey that adopted it', async () => {
      const adopter = await imported(ADOPT);
      await app.login(adopter);
      await imported({ userHandle: null });
      await app.nest.get(PasskeyService).remove(owner.id, adopter.passkey);
      expect(await listedHandles()).toEqual([await nextHandle()]);
    });

    it('stays if the import gave it for a passkey that had been used', async () => {
      const made = await imported({ userHandleText: '42', lastUsedAt: new Date() }, '42');
      expect(await listedHandles()).toEqual([made.userHandle]);
    });

    it('stays after logins if the import gave it', async () => {
      const made = await imported({ userHandleText: '42' }, '42');
      for (let login = 0; login < 2; login++) {
        await app.login(made, { backupEligible: true });
        expect(await listedHandles()).toEqual([made.userHandle]);
        const { capabilities } = await app.stored(made.passkey);
        expect(capabilities.backupEligibleAtRegistration).toBe(true);
      }
    });

    it("stays if it is the module's own, though an older passkey has adopted it", async () => {
      const [made, userHandle] = [await imported(ADOPT), await nextHandle()];
      bodyOf(await app.post('login', await app.sign(made, { userHandle })));
      const { credential_id } = await app.register(owner);
      expect((await signals()).user_handles).toEqual([
        { user_handle: userHandle, credential_ids: [made.passkey.credentialId, credential_id] },
      ]);
    });
  });
});
