import assert from 'node:assert/strict';
import { notesOf, withNotes } from '../../../storage/passkey-notes.js';
import { assertSame } from './assertions.js';
import { assertOneWinner, CALLERS, race, repeated, together } from './races.js';
import {
  addPasskey,
  addToken,
  AWKWARD_TEXT,
  collect,
  insertPasskey,
  passkeyRecord,
  randomHex,
  readPasskey,
  type NewPasskeyRecord,
} from './records.js';
import type { Subject, Tests } from './subject.js';

async function assertOnlyOneIsStored(subject: Subject, newRecord: () => Promise<NewPasskeyRecord>) {
  const records: NewPasskeyRecord[] = [];
  while (records.length < CALLERS) records.push(await newRecord());
  const outcomes = await together(
    records.map(async (record, index) => {
      const { passkeys } = index % 2 ? subject.otherInstance : subject.storage;
      const outcome = await passkeys.insert(record);
      return typeof outcome === 'string' ? outcome : 'a record';
    }),
  );
  const winner = assertOneWinner(outcomes, 'a record', 'duplicate');
  const userIds = records.map(({ userId }) => String(userId));
  assertSame(
    (await subject.storage.passkeys.listByUsers(userIds)).map(({ stamp }) => stamp),
    [records[winner]?.stamp],
  );
}

export const passkeyStoreTests: Tests = {
  'insert stores every field, and only findByCredential gives the key': async (subject) => {
    const { passkeys } = subject.storage;
    const given = passkeyRecord(await subject.newUser(), {
      counter: 2 ** 32 - 1,
      // A credential id may have 1023 bytes, and a user handle 64.
      credentialId: 'A'.repeat(1364),
      userHandle: 'A'.repeat(86),
      label: AWKWARD_TEXT,
      metadata: { $set: { 'a.b': [1.5, null, AWKWARD_TEXT] }, empty: {} },
    });
    const { publicKey, ...fields } = given;
    const inserted = await insertPasskey(subject.storage, { ...given });
    assert(Number.isInteger(inserted.id) && inserted.id > 0, 'An id is a whole number above zero.');
    const record = { ...fields, id: inserted.id };
    assertSame(inserted, record);
    assertSame(await readPasskey(subject.storage, inserted), record);
    assertSame(await passkeys.listByUsers([String(given.userId)]), [record]);
    const found = await passkeys.findByCredential(given.credentialHash);
    assertSame(found?.passkey, { ...record, publicKey });
  },

  'insert keeps null and undefined apart in capabilities': async (subject) => {
    for (const backupEligibleAtRegistration of [null, undefined]) {
      const passkey = await addPasskey(subject, {
        capabilities: withNotes({}, { backupEligibleAtRegistration }),
      });
      const found = await readPasskey(subject.storage, passkey);
      assert(found);
      assert.equal(notesOf(found).backupEligibleAtRegistration, backupEligibleAtRegistration);
    }
  },

  'insert gives each of several parallel passkeys an id of its own': repeated(async (subject) => {
    const userId = await subject.newUser();
    const passkeys = await race(subject, (storage, index) =>
      insertPasskey(storage, passkeyRecord(userId, { ordinal: index + 1 })),
    );
    assert.equal(new Set(passkeys.map(({ id }) => id)).size, CALLERS);
    assertSame(await subject.storage.passkeys.listByUsers([String(userId)]), passkeys);
  }),

  'insert stores only one of several passkeys with the same credential': repeated((subject) => {
    const credentialHash = randomHex(32);
    return assertOnlyOneIsStored(subject, async () =>
      passkeyRecord(await subject.newUser(), { credentialHash }),
    );
  }),

  'insert stores only one of several passkeys with the same user and ordinal': repeated(
    (subject) => {
      const user = subject.newUser();
      return assertOnlyOneIsStored(subject, async () => passkeyRecord(await user));
    },
  ),

  'the look-ups find nothing for an unknown id, credential or user': async (subject) => {
    const { passkeys } = subject.storage;
    const { credentialHash } = await addPasskey(subject);
    assert.equal(await passkeys.findById(2 ** 31 - 1), undefined);
    assert.equal(await passkeys.findByCredential(randomHex(32)), undefined);
    assert.equal(await passkeys.hasCredential(randomHex(32)), false);
    assert.equal(await passkeys.hasCredential(credentialHash), true);
    assertSame(await passkeys.listByUsers([AWKWARD_TEXT, '%', '.*']), []);
    assertSame(await passkeys.listByUsers([]), []);
  },

  'findById gives parallel callers records of their own': async (subject) => {
    const passkey = await addPasskey(subject);
    const read = () => readPasskey(subject.storage, passkey);
    const [one, two] = await together([read(), read()]);
    one?.transports.push('changed');
    assertSame(
      [two?.transports, (await read())?.transports],
      [
        ['usb', 'nfc'],
        ['usb', 'nfc'],
      ],
    );
  },

  "listByUsers lists several users' passkeys by rising ordinal, and nobody else's": async (
    subject,
  ) => {
    const third = await addPasskey(subject, { ordinal: 10 });
    const second = await addPasskey(subject, { ordinal: 2 });
    await addPasskey(subject);
    const first = await insertPasskey(subject.storage, passkeyRecord(third.userId));
    const userIds = [String(third.userId), String(second.userId)];
    for (const options of [undefined, { latest: true }])
      assertSame(await subject.storage.passkeys.listByUsers(userIds, options), [
        first,
        second,
        third,
      ]);
  },

  'update changes the named fields of the named passkeys, and nothing else': async (subject) => {
    const { storage } = subject;
    const one = await addPasskey(subject, { counter: 5 });
    const two = await addPasskey(subject);
    const other = await addPasskey(subject);
    const changes = { label: AWKWARD_TEXT, enabled: false, stamp: randomHex(), counter: 0 };
    await storage.passkeys.update([one.id, two.id], changes);
    await storage.passkeys.update([], changes);
    assertSame(await together([one, two, other].map((passkey) => readPasskey(storage, passkey))), [
      { ...one, ...changes },
      { ...two, ...changes },
      other,
    ]);
  },

  'update loses none of several parallel changes to different fields': repeated(async (subject) => {
    const passkey = await addPasskey(subject);
    const changes = [{ enabled: false }, { stamp: randomHex() }, { label: 'New' }, { counter: 9 }];
    await together(changes.map((change) => subject.storage.passkeys.update([passkey.id], change)));
    assertSame(await readPasskey(subject.storage, passkey), Object.assign({}, passkey, ...changes));
  }),

  'update changes several passkeys in one step': repeated(async (subject) => {
    const userId = await subject.newUser();
    const added = await race(subject, (storage, index) =>
      insertPasskey(storage, passkeyRecord(userId, { ordinal: index + 1 })),
    );
    const ids = added.map(({ id }) => id);
    // If these went through their lists one by one, each would be the last to write some of the passkeys.
    await together([
      subject.storage.passkeys.update(ids, { label: 'Forwards' }),
      subject.otherInstance.passkeys.update(ids.toReversed(), { label: 'Backwards' }),
    ]);
    const listed = await subject.storage.passkeys.listByUsers([String(userId)]);
    const labels = [...new Set(listed.map(({ label }) => label))];
    assert.match(labels.join(' and '), /^(Forwards|Backwards)$/);
  }),

  'delete returns true to only one of several callers': repeated(async (subject) => {
    const passkey = await addPasskey(subject);
    assertOneWinner(await race(subject, ({ passkeys }) => passkeys.delete(passkey.id)));
    assert.equal(await readPasskey(subject.storage, passkey), undefined);
  }),

  "delete takes the passkey's tokens with it, and frees its credential": async (subject) => {
    const { storage } = subject;
    const [passkey, other] = [await addPasskey(subject), await addPasskey(subject)];
    await addToken(storage, passkey);
    const kept = await addToken(storage, other);
    assert.equal(await storage.passkeys.delete(passkey.id), true);
    assertSame(await storage.tokens.listByPasskeys([passkey.id, other.id], 0), [kept]);
    const { userId, credentialHash } = passkey;
    await insertPasskey(storage, passkeyRecord(userId, { credentialHash }));
  },

  'scan gives each passkey once, with its key, while the caller writes': async (subject) => {
    const { storage } = subject;
    const userId = await subject.newUser();
    const expected = [];
    for (let ordinal = 1; ordinal <= 12; ordinal++) {
      const passkey = await insertPasskey(
        storage,
        passkeyRecord(userId, { ordinal, publicKey: 'old' }),
      );
      expected.push({ ...passkey, publicKey: 'new' });
    }
    for await (const { id, userId: owner } of storage.passkeys.scan())
      if (owner === userId)
        assert.equal(await storage.passkeys.replacePublicKey(id, 'old', 'new'), true);
    const scanned = (await collect(storage.passkeys.scan())).filter(
      (passkey) => passkey.userId === userId,
    );
    assertSame(
      scanned.sort((one, two) => one.ordinal - two.ordinal),
      expected,
    );
  },

  'replacePublicKey writes for only one of several callers who name the stored key': repeated(
    async (subject) => {
      const { passkeys } = subject.storage;
      const { id, credentialHash } = await addPasskey(subject, { publicKey: 'old' });
      assert.equal(await passkeys.replacePublicKey(id, 'other', 'wrong'), false);
      const winner = assertOneWinner(
        await race(subject, (storage, index) =>
          storage.passkeys.replacePublicKey(id, 'old', `new${index}`),
        ),
      );
      const found = await passkeys.findByCredential(credentialHash);
      assert.equal(found?.passkey.publicKey, `new${winner}`);
    },
  ),
};
