import { Passkey, PasskeyCeremonies, PasskeyService } from 'nestjs-passkey';
import { outcomesOf, useAccountApp, withAccountApp } from '../../support/accounts.js';
import { bodyOf, newDevice } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnAllPairs, SQLITE } from '../../support/databases.js';
import { foreignPasskey } from '../../support/transactions.js';
import { User } from '../../support/user.entity.js';

const remove =
  (app, { id }, token) =>
  () =>
    app.send('DELETE', String(id), undefined, { token });
const disable =
  (app, { id }, token) =>
  () =>
    app.send('PATCH', String(id), { enabled: false, label: 'Changed' }, { token });

describeOnAllPairs('the last enabled passkey, with signUp on,', (engine) => {
  const app = useAccountApp({ users: User, engine });
  const withTwoPasskeys = async () => {
    const [first, second] = [await app.enrol(), { device: newDevice() }];
    first.token = await app.login(first);
    second.passkey = await app.register(second, {}, { token: first.token });
    second.token = await app.login(second);
    return [first, second];
  };

  it('can be neither deleted nor disabled by a route, and a refusal renames nothing', async () => {
    const [first, second] = await withTwoPasskeys();
    expect(bodyOf(await disable(app, second.passkey, first.token)()).passkey).toMatchObject({
      enabled: false,
      label: 'Changed',
    });
    for (const change of [remove, disable])
      await app.refuses(change(app, first.passkey, first.token), 409, 'last_passkey');
    bodyOf(await remove(app, second.passkey, first.token)(), 204);
  });

  it('is the last one on this site, whatever the user has on others', async () => {
    const person = await app.enrol();
    const { publicKey } = await app.dataSource
      .query(
        `SELECT public_key AS "publicKey" FROM passkey_credentials WHERE id = ${person.passkey.id}`,
      )
      .then(([row]) => row);
    await app.nest.get(PasskeyService).import(person.id, {
      rpId: 'other.example',
      credentialId: person.passkey.credential_id,
      userHandle: 'AAAA',
      publicKey,
    });
    await app.refuses(remove(app, person.passkey, await app.login(person)), 409, 'last_passkey');
  });

  it.each([
    ['deleted', remove, remove],
    ['disabled', disable, disable],
    ['deleted and disabled', remove, disable],
  ])('remains when the last two are %s at once', async (_, changeFirst, changeSecond) => {
    for (let round = 0; round < 5; round++) {
      const [first, second] = await withTwoPasskeys();
      // Each request removes its own passkey, so neither ends the other's session.
      const outcomes = await outcomesOf([
        changeFirst(app, first.passkey, first.token),
        changeSecond(app, second.passkey, second.token),
      ]);
      expect(outcomes).toEqual([expect.stringMatching(/^20[04]$/), 'last_passkey']);
      const left = await app.nest.get(PasskeyService).list(first.id);
      expect(left.filter(({ enabled }) => enabled)).toHaveLength(1);
    }
  });

  it('can still be removed by the app', async () => {
    const person = await app.enrol();
    expect(await app.nest.get(PasskeyService).removeAll(person.id)).toBe(1);
  });
});

describe('the last enabled passkey, with signUp on and no recovery,', () => {
  it('cannot be deleted by a route', () =>
    withAccountApp({ users: User, engine: SQLITE, options: { recovery: false } }, async (app) => {
      const person = await app.enrol();
      await app.refuses(remove(app, person.passkey, await app.login(person)), 409, 'last_passkey');
    }));
});

describe('the last enabled passkey, with signUp off,', () => {
  it('can be deleted by a route', () =>
    withAccountApp({ users: User, engine: SQLITE, options: { signUp: false } }, async (app) => {
      const person = await app.enrol();
      bodyOf(await remove(app, person.passkey, await app.login(person))(), 204);
    }));
});

describe('the last passkey that can sign in', () => {
  const withOptions = (options, work) =>
    withAccountApp({ users: User, engine: SQLITE, options }, work);

  it('is kept if recovery codes are the only other way in, since they would end with it', () =>
    withOptions({ signUp: false, recovery: { codes: true }, authGuards: [] }, async (app) => {
      const token = await app.nest.get(PasskeyService).createEnrollment(await app.signUp());
      const person = await app.redeem(token);
      await app.refuses(remove(app, person.passkey, await app.login(person)), 409, 'last_passkey');
    }));

  it('is not one without a PIN, if the app requires one', () =>
    withOptions({ userVerification: 'required' }, async (app) => {
      const person = await app.enrol();
      const withoutPin = await app.nest
        .get(PasskeyService)
        .import(person.id, { ...foreignPasskey(), uvInitialized: false });
      const token = await app.login(person);
      for (const change of [remove, disable])
        await app.refuses(change(app, person.passkey, token), 409, 'last_passkey');
      bodyOf(await remove(app, withoutPin, token)(), 204);
    }));

  it('is not one that a recovery of version 0.2.0 may have overwritten, until it is used again', () =>
    withOptions({}, async (app) => {
      const person = await app.enrol();
      const { passkey, token } = await app.redeem(await app.recoveryToken(person), { login: true });
      const { userHandle } = await app.stored(person.passkey);
      await app.dataSource.getRepository(Passkey).update(passkey.id, { userHandle });
      await app.nest.get(PasskeyService).enable(person.id, person.passkey);
      await app.refuses(remove(app, passkey, token), 409, 'last_passkey');
      advanceClock(1000);
      await app.login(person);
      bodyOf(await remove(app, passkey, token)(), 204);
    }));

  it('is never overwritten on its device, because a passkey that could do so gets another user handle', () =>
    withOptions({}, async (app) => {
      const [person, passkeys] = [await app.enrol(), app.nest.get(PasskeyService)];
      const { userHandle } = await app.stored(person.passkey);
      const getsSameHandle = async (token) =>
        bodyOf(await app.post('register/options', {}, { token })).user.id === userHandle;
      const link = await passkeys.createEnrollment(person.id);
      // These two exclude the passkey, so its device refuses.
      expect([await getsSameHandle(await app.login(person)), await getsSameHandle(link)]).toEqual([
        true,
        true,
      ]);
      expect(await getsSameHandle(await app.recoveryToken(person))).toBe(false);
      const duplicate = await app.nest
        .get(PasskeyCeremonies)
        .startRegistration(person.id, { allowDuplicates: true });
      expect(duplicate.user.id).not.toBe(userHandle);
      await passkeys.disableAll(person.id);
      expect(await getsSameHandle(link)).toBe(false);
    }));
});
