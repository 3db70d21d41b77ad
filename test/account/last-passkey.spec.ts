import { PasskeyService } from 'nestjs-passkey';
import { outcomesOf, useAccountApp, withAccountApp } from '../support/accounts.js';
import { bodyOf, newDevice } from '../support/client.js';
import { describeOnAllPairs, SQLITE } from '../support/databases.js';
import { User } from '../support/user.entity.js';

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
