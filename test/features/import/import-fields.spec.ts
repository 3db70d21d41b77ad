import { PasskeyService } from 'nestjs-passkey';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';
import { keyOf, makePasskey } from './source-rows.js';

const config = { engine: SQLITE, users: User };

async function importInto(app, fields, service = app.nest.get(PasskeyService)) {
  const made = makePasskey();
  const credential = { ...keyOf(made), userHandle: made.userHandle, ...fields };
  return { ...made, passkey: await service.import(await app.signUp(), credential) };
}

describe('PasskeyService.import', () => {
  const app = useApp(config);

  it.each([
    ...['usb,nfc', ' USB, nfc ', '["usb","nfc"]', '{usb,nfc}'].map((transports) => [
      { transports },
      { transports: ['usb', 'nfc'] },
    ]),
    [
      { counter: null, aaguid: null, transports: null, createdAt: null, uvInitialized: null },
      { counter: 0, aaguid: '00000000-0000-0000-0000-000000000000', transports: [] },
    ],
    [{ counter: '41' }, { counter: 41 }],
    [{ counter: 41n }, { counter: 41 }],
    [{ userHandle: '1234' }, { userHandle: '1234' }],
    [{ userHandle: null, userHandleText: '1234' }, { userHandle: 'MTIzNA' }],
    [{ adoptUserHandle: true }, { userHandle: '' }],
  ])('takes %p', async (fields, stored) => {
    expect(await app.stored((await importInto(app, fields)).passkey)).toMatchObject(stored);
  });

  it.each([
    [{ userHandle: undefined }, 'If it is unknown, set adoptUserHandle: true'],
    [{ userHandle: undefined, adoptUserHandle: false }, 'credential.userHandle must be given'],
    [{ userHandle: '7' }, 'For text, use userHandleText'],
    [{ userHandle: '' }, 'credential.userHandle must be 1 to 64 bytes'],
    [{ userHandleText: '42' }, 'cannot be given together with userHandle'],
    [{ userHandle: undefined, userHandleText: '' }, 'userHandleText must be text of 1 to 64'],
    [{ userHandle: undefined, userHandleText: 'é'.repeat(33) }, 'must be text of 1 to 64 bytes'],
    [{ adoptUserHandle: 'false' }, 'adoptUserHandle must be true or false'],
    [{ counter: '4.5' }, 'credential.counter must be a whole number'],
  ])('refuses %p', async (fields, message) => {
    const before = await app.rows();
    await expect(importInto(app, fields)).rejects.toThrow(message);
    expect(await app.rows()).toEqual(before);
  });

  it('trusts the PIN only with uvInitialized', async () => {
    const login = async (made) =>
      app.post('login', await app.sign(made, {}, { user_verification: 'required' }));
    bodyOf(await login(await importInto(app, { uvInitialized: true })));
    expectRefusal(await login(await importInto(app, {})), 401, 'user_not_verified');
  });

  it.each([
    ['a missing uvInitialized', {}, 'imported without uvInitialized'],
    ['a handle that looks like an id', { uvInitialized: true, userHandle: '42' }, 'userHandleText'],
  ])('warns once of %s', (_, fields, warning) =>
    withApp(config, async (fresh) => {
      await importInto(fresh, { uvInitialized: false });
      expect(fresh.logs).toEqual([]);
      await importInto(fresh, fields);
      const service = fresh.nest.get(PasskeyService);
      await importInto(fresh, fields, service.using(fresh.dataSource.manager));
      expect(fresh.logs).toEqual([expect.stringContaining(warning)]);
    }),
  );
});
