import assert from 'node:assert/strict';
import { assertSame, storeOf } from './assertions.js';
import { assertOneWinner, race, repeated } from './races.js';
import {
  addPasskey,
  addToken,
  appAttestKeyRecord,
  collect,
  profileRecord,
  randomHex,
  sessionDetailsRecord,
} from './records.js';
import type { Tests } from './subject.js';

export const sessionDetailsTests: Tests = {
  "listByPasskeys lists the details of those passkeys' tokens": async (subject) => {
    const { storage } = subject;
    const [passkey, other] = [await addPasskey(subject), await addPasskey(subject)];
    const [token, othersToken] = [await addToken(storage, passkey), await addToken(storage, other)];
    await addToken(storage, passkey);
    for (const { id } of [token, othersToken])
      await storage.sessionDetails.insert(sessionDetailsRecord(id));
    assertSame(await storage.sessionDetails.listByPasskeys([passkey.id]), [
      sessionDetailsRecord(token.id),
    ]);
    assertSame(await storage.sessionDetails.listByPasskeys([]), []);
    assertSame((await storage.tokens.find(token.id))?.token, token);
  },

  'a record goes with its token, and none is stored without one': async (subject) => {
    const { storage } = subject;
    const passkey = await addPasskey(subject);
    const [deleted, neverStored] = [(await addToken(storage, passkey)).id, randomHex(32)];
    for (const id of [deleted, neverStored])
      await storage.sessionDetails.insert(sessionDetailsRecord(id));
    await storage.tokens.delete(deleted);
    // A record that was left behind shows only once there is a token with its id.
    for (const id of [deleted, neverStored]) await addToken(storage, passkey, { id });
    assertSame(await storage.sessionDetails.listByPasskeys([passkey.id]), []);
  },
};

export const recoveryCodeTests: Tests = {
  'insert stores a code, which is found by its hash and by exactly its user': async (subject) => {
    const { recoveryCodes } = subject.storage;
    const code = { id: randomHex(32), userId: await subject.newUser() };
    const other = { id: randomHex(32), userId: await subject.newUser() };
    for (const record of [code, other])
      assert.equal(await recoveryCodes.insert({ ...record }), 'stored');
    assert.equal(await recoveryCodes.insert({ ...other, id: code.id }), 'duplicate');
    assertSame(await recoveryCodes.find(code.id), code);

    const userId = String(code.userId);
    assertSame(await recoveryCodes.listByUser(userId), [code]);
    for (const similar of [userId.toUpperCase(), `${userId} `].filter((id) => id !== userId))
      assertSame(await recoveryCodes.listByUser(similar), []);
  },

  'delete removes the named codes, and tells whether there were any': async (subject) => {
    const { recoveryCodes } = subject.storage;
    const userId = await subject.newUser();
    const [one, two, kept] = [randomHex(32), randomHex(32), randomHex(32)];
    for (const id of [one, two, kept]) await recoveryCodes.insert({ id, userId });
    assert.equal(await recoveryCodes.delete([]), false);
    assert.equal(await recoveryCodes.delete([one, two, randomHex(32)]), true);
    assertSame(await recoveryCodes.listByUser(String(userId)), [{ id: kept, userId }]);
  },

  'delete returns true to only one of several callers': repeated(async (subject) => {
    const id = randomHex(32);
    await subject.storage.recoveryCodes.insert({ id, userId: await subject.newUser() });
    assertOneWinner(await race(subject, ({ recoveryCodes }) => recoveryCodes.delete([id])));
    assert.equal(await subject.storage.recoveryCodes.find(id), undefined);
  }),
};

export const autofillProfileTests: Tests = {
  'find and scan give a profile until it is deleted': async (subject) => {
    const profiles = storeOf(subject.storage, 'autofillProfiles');
    const profile = profileRecord(await subject.newUser());
    const read = async () => [
      await profiles.find(profile.id),
      await profiles.find(profile.id, { latest: true }),
      (await collect(profiles.scan())).filter(({ id }) => id === profile.id),
    ];
    await profiles.insert({ ...profile });
    assertSame(await read(), [profile, profile, [profile]]);
    await profiles.delete(profile.id);
    assertSame(await read(), [undefined, undefined, []]);
  },

  'insert stores only one of several profiles with the same id': repeated(async (subject) => {
    const profile = profileRecord(await subject.newUser());
    const outcomes = await race(subject, (storage, index) =>
      storeOf(storage, 'autofillProfiles').insert({ ...profile, sealed: `by${index}` }),
    );
    const sealed = `by${assertOneWinner(outcomes, 'stored', 'duplicate')}`;
    assertSame(await storeOf(subject.storage, 'autofillProfiles').find(profile.id), {
      ...profile,
      sealed,
    });
  }),

  'replace writes for only one of several callers who name the stored version': repeated(
    async (subject) => {
      const profiles = storeOf(subject.storage, 'autofillProfiles');
      const profile = profileRecord(await subject.newUser());
      const { id, version } = profile;
      await profiles.insert({ ...profile });
      assert.equal(await profiles.replace(id, version + 1, 'wrong'), false);
      const results = await race(subject, (storage, index) =>
        storeOf(storage, 'autofillProfiles').replace(id, version, `by${index}`),
      );
      const sealed = `by${assertOneWinner(results)}`;
      assertSame(await profiles.find(id), { ...profile, sealed, version: version + 1 });
    },
  ),
};

export const appAttestKeyTests: Tests = {
  'insert stores only one of several keys with the same id': repeated(async (subject) => {
    const keys = storeOf(subject.storage, 'appAttestKeys');
    const key = appAttestKeyRecord();
    const winner = assertOneWinner(
      await race(subject, (storage, index) =>
        storeOf(storage, 'appAttestKeys').insert({ ...key }, `by${index}`),
      ),
    );
    assertSame([await keys.find(key.id), await keys.findReceipt(key.id)], [key, `by${winner}`]);
  }),

  'recordUse takes only one use for each counter, and none for a lower counter': repeated(
    async (subject) => {
      const keys = storeOf(subject.storage, 'appAttestKeys');
      const key = appAttestKeyRecord();
      const [counter, lastUsedAt] = [2 ** 32 - 1, new Date('2041-01-01T00:00:00.001Z')];
      await keys.insert({ ...key }, 'receipt');
      assert.equal(await keys.recordUse(key.id, 0, lastUsedAt), false);
      assertOneWinner(
        await race(subject, (storage) =>
          storeOf(storage, 'appAttestKeys').recordUse(key.id, counter, lastUsedAt),
        ),
      );
      assert.equal(await keys.recordUse(key.id, 5, new Date()), false);
      assertSame(await keys.find(key.id), { ...key, counter, lastUsedAt });
    },
  ),

  'delete returns true to only one of several callers': repeated(async (subject) => {
    const keys = storeOf(subject.storage, 'appAttestKeys');
    const key = appAttestKeyRecord();
    await keys.insert({ ...key }, 'receipt');
    assertOneWinner(
      await race(subject, (storage) => storeOf(storage, 'appAttestKeys').delete(key.id)),
    );
    assert.equal(await keys.recordUse(key.id, 1, new Date()), false);
    assertSame([await keys.find(key.id), await keys.findReceipt(key.id)], [undefined, undefined]);
  }),
};
