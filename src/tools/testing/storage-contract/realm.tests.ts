import assert from 'node:assert/strict';
import type { PasskeyStorage } from '../../../storage/passkey-storage.js';
import { assertSame, storeOf } from './assertions.js';
import { RecordSet } from './record-set.js';
import { addToken, collect, insertPasskey, passkeyRecord, randomHex } from './records.js';
import type { Subject, Tests } from './subject.js';

/** Runs a test for the default realm and a named one, both ways round, and for two named ones. */
function forPairsOfRealms(
  test: (one: PasskeyStorage, other: PasskeyStorage, subject: Subject) => Promise<void>,
): Tests[string] {
  return async (subject) => {
    const first = await subject.storageOfRealm('first');
    const second = await subject.storageOfRealm('second');
    await test(subject.storage, first, subject);
    await test(first, subject.storage, subject);
    await test(first, second, subject);
  };
}

export const realmTests: Tests = {
  'one finds no record of another': forPairsOfRealms(async (one, other, subject) => {
    const set = await RecordSet.ofNewUser(subject);
    const passkey = await set.insert(one);
    await set.readAll(one, passkey);
    await set.assertAbsent(other, passkey);

    const scanned: { userId: unknown }[] = await collect(other.passkeys.scan());
    if (subject.has('autofillProfiles'))
      scanned.push(...(await collect(storeOf(other, 'autofillProfiles').scan())));
    assertSame(
      scanned.filter(({ userId }) => userId === passkey.userId),
      [],
    );
  }),

  'two can hold the same user, credential and ids, and change them apart': forPairsOfRealms(
    async (one, other, subject) => {
      const set = await RecordSet.ofNewUser(subject);
      const kept = await set.insert(one);
      const before = await set.readAll(one, kept);
      const changed = await set.insert(other);
      await set.change(other, changed);
      assertSame(await set.read(one, kept), before);
      await set.delete(other, changed);
      assertSame(await set.read(one, kept), before);
    },
  ),

  'one prunes nothing of another': forPairsOfRealms(async (one, other, { newUser }) => {
    const nonce = randomHex();
    const passkey = await insertPasskey(one, passkeyRecord(await newUser()));
    const token = await addToken(one, passkey, { expiresAt: 1 });
    await one.nonces.spend(nonce, 1);
    await other.tokens.prune(10, 100);
    await other.nonces.prune(10, 100);
    assertSame((await one.tokens.find(token.id))?.token, token);
    assert.equal(await one.nonces.isSpent(nonce), true);
  }),

  'a transaction stays in its realm, and so does using(manager)': forPairsOfRealms(
    async (one, other, subject) => {
      const [direct, joined] = [
        await RecordSet.ofNewUser(subject),
        await RecordSet.ofNewUser(subject),
      ];
      const stored = await one.transaction(async ({ storage, manager }) => [
        { set: direct, passkey: await direct.insert(storage) },
        { set: joined, passkey: await joined.insert(one.using(manager)) },
      ]);
      for (const { set, passkey } of stored) {
        await set.readAll(one, passkey);
        await set.assertAbsent(other, passkey);
      }
    },
  ),
};
