import assert from 'node:assert/strict';
import { withNotes } from '../../../storage/passkey-notes.js';
import { assertSame } from './assertions.js';
import { assertOneWinner, CALLERS, race, repeated, together } from './races.js';
import { addPasskey, randomHex, readPasskey, USE } from './records.js';
import type { Tests } from './subject.js';

const withCounter = (counter: number) => ({ counter, nonce: randomHex() });

function counterTest(stored: number, counter: number, isTaken: boolean): Tests {
  return {
    [`${isTaken ? 'takes' : 'refuses'} a counter of ${counter} after ${stored}`]: async (
      subject,
    ) => {
      const { storage } = subject;
      const passkey = await addPasskey(subject, { counter: stored });
      assert.equal(
        await storage.passkeys.recordUse(passkey.id, USE, withCounter(counter)),
        isTaken,
      );
      assertSame(
        await readPasskey(storage, passkey),
        isTaken ? { ...passkey, ...USE, counter } : passkey,
      );
    },
  };
}

export const recordUseTests: Tests = {
  'stores a use, and leaves the counter alone unless it is given one': async (subject) => {
    const { storage } = subject;
    const passkey = await addPasskey(subject, { counter: 5, uvInitialized: true });
    assert.equal(await storage.passkeys.recordUse(passkey.id, USE), true);
    assertSame(await readPasskey(storage, passkey), { ...passkey, ...USE });
    // Some databases count only the records that an update changes.
    assert.equal(await storage.passkeys.recordUse(passkey.id, USE), true);
  },

  'stores userHandle, capabilities and uvInitialized': async (subject) => {
    const { storage } = subject;
    for (const counterUpdate of [undefined, withCounter(1)]) {
      const passkey = await addPasskey(subject, {
        capabilities: withNotes({}, { backupEligibleAtRegistration: null }),
      });
      // The new capabilities replace the old ones, and are not merged into them.
      const use = {
        ...USE,
        userHandle: randomHex(),
        capabilities: { prf: true },
        uvInitialized: true,
      } as const;
      assert.equal(await storage.passkeys.recordUse(passkey.id, use, counterUpdate), true);
      assertSame(await readPasskey(storage, passkey), {
        ...passkey,
        ...use,
        counter: counterUpdate?.counter ?? 0,
      });
    }
  },

  ...counterTest(0, 0, true),
  ...counterTest(0, 1, true),
  ...counterTest(9, 10, true),
  ...counterTest(2 ** 31 - 1, 2 ** 32 - 1, true),
  ...counterTest(5, 5, false),
  ...counterTest(5, 4, false),
  ...counterTest(1, 0, false),

  'takes only one of several uses with the same counter, and takes that one again': repeated(
    async (subject) => {
      const { id } = await addPasskey(subject);
      const updates = Array.from({ length: CALLERS }, () => withCounter(7));
      const useAll = () =>
        race(subject, ({ passkeys }, index) => passkeys.recordUse(id, USE, updates[index]));
      const results = await useAll();
      assertOneWinner(results);
      assertSame(await useAll(), results);
    },
  ),

  'takes all of several uses of a passkey whose counter stays at zero': async (subject) => {
    const { id } = await addPasskey(subject);
    const results = await race(subject, ({ passkeys }) =>
      passkeys.recordUse(id, USE, withCounter(0)),
    );
    assertSame(results, Array(CALLERS).fill(true));
  },

  'stores no use of a disabled or deleted passkey': async (subject) => {
    const { storage } = subject;
    const disabled = await addPasskey(subject, { enabled: false });
    const deleted = await addPasskey(subject);
    await storage.passkeys.delete(deleted.id);
    for (const { id } of [disabled, deleted]) {
      assert.equal(await storage.passkeys.recordUse(id, USE, withCounter(1)), false);
      assert.equal(await storage.passkeys.recordUse(id, USE), false);
    }
    assertSame(await readPasskey(storage, disabled), disabled);
    assert.equal(await readPasskey(storage, deleted), undefined);
  },

  'never enables a passkey that is disabled at the same moment': repeated(async (subject) => {
    const { storage, otherInstance } = subject;
    const passkey = await addPasskey(subject);
    const changes = { enabled: false, stamp: randomHex() };
    const [isTaken] = await together<unknown>([
      storage.passkeys.recordUse(passkey.id, USE),
      otherInstance.passkeys.update([passkey.id], changes),
    ]);
    assertSame(await readPasskey(storage, passkey), {
      ...passkey,
      ...(isTaken ? USE : {}),
      ...changes,
    });
  }),
};
