import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import type { PasskeyStorage, StorageTransaction } from '../../../storage/passkey-storage.js';
import { assertSame } from './assertions.js';
import { assertOneWinner, CALLERS, race, together } from './races.js';
import { RecordSet } from './record-set.js';
import { addPasskey, FAR_FUTURE, randomHex, readPasskey } from './records.js';
import type { Tests } from './subject.js';

/** This is more than the connections of a usual pool. */
const MANY_TRANSACTIONS = 30;

/** Runs `work` in a transaction that then fails, and returns what `work` returned. */
async function rolledBack<T>(
  storage: PasskeyStorage,
  work: (transaction: StorageTransaction) => Promise<T>,
): Promise<T> {
  const refusal = new Error('The test rolls this transaction back.');
  let result: T | undefined;
  try {
    await storage.transaction(async (transaction) => {
      result = await work(transaction);
      throw refusal;
    });
  } catch (error) {
    if (error !== refusal) throw error;
    return result as T;
  }
  assert.fail('A transaction must reject with the error that its work threw.');
}

type Join = (storage: PasskeyStorage, transaction: StorageTransaction) => PasskeyStorage;

/** The tests for a storage inside a transaction. `join` is one of the two ways to get it. */
function testsInside(name: string, join: Join): Tests {
  return {
    [`${name} reads its own writes, and commits them`]: async (subject) => {
      const set = await RecordSet.ofNewUser(subject);
      const { passkey, seen } = await subject.storage.transaction(async (transaction) => {
        const inside = join(subject.storage, transaction);
        const passkey = await set.insert(inside);
        await set.change(inside, passkey);
        return { passkey, seen: await set.readAll(inside, passkey) };
      });
      assertSame(await set.read(subject.otherInstance, passkey), seen);
    },

    [`${name} undoes every insert if the work throws`]: async (subject) => {
      const { storage } = subject;
      const set = await RecordSet.ofNewUser(subject);
      const passkey = await rolledBack(storage, (transaction) =>
        set.insert(join(storage, transaction)),
      );
      await set.assertAbsent(storage, passkey);
    },

    [`${name} undoes every change and delete if the work throws`]: async (subject) => {
      const { storage } = subject;
      const set = await RecordSet.ofNewUser(subject);
      const passkey = await set.insert(storage);
      const before = await set.readAll(storage, passkey);
      await rolledBack(storage, async (transaction) => {
        const inside = join(storage, transaction);
        await set.change(inside, passkey);
        await set.delete(inside, passkey);
        await set.assertAbsent(inside, passkey);
      });
      assertSame(await set.read(storage, passkey), before);
    },

    [`${name} runs the actions of afterCommit after a commit, and not after a rollback`]: async ({
      storage,
    }) => {
      const steps: string[] = [];
      const work = async (transaction: StorageTransaction) => {
        await join(storage, transaction).afterCommit(() => steps.push('action'));
        await setTimeout(5);
        steps.push('end of work');
      };
      await rolledBack(storage, work);
      await storage.transaction(work);
      assertSame(steps, ['end of work', 'end of work', 'action']);
    },
  };
}

export const transactionTests: Tests = {
  ...testsInside('its storage', (_, transaction) => transaction.storage),
  ...testsInside('using(manager)', (storage, { manager }) => storage.using(manager)),

  'using throws for an object that it does not know': ({ storage }) => {
    assert.throws(() => storage.using({}));
    return Promise.resolve();
  },

  'afterCommit runs its action at once outside a transaction': async ({ storage }) => {
    let runs = 0;
    await storage.afterCommit(() => runs++);
    assert.equal(runs, 1);
  },

  'a transaction goes on after a passkey or a profile is refused as a duplicate': async (
    subject,
  ) => {
    const { storage } = subject;
    const set = await RecordSet.ofNewUser(subject);
    const passkey = await set.insert(storage);
    await storage.transaction(async (transaction) => {
      await set.insertAgain(transaction.storage);
      await set.delete(transaction.storage, passkey);
    });
    await set.assertAbsent(storage, passkey);
  },

  'a rollback leaves the writes of a parallel transaction alone': async ({ storage }) => {
    const [kept, undone] = [randomHex(), randomHex()];
    const spend = (nonce: string) => async (transaction: StorageTransaction) => {
      await storage.using(transaction.manager).nonces.spend(nonce, FAR_FUTURE);
      await setTimeout(10);
    };
    await together([rolledBack(storage, spend(undone)), storage.transaction(spend(kept))]);
    assertSame(
      [await storage.nonces.isSpent(kept), await storage.nonces.isSpent(undone)],
      [true, false],
    );
  },

  'only one of several transactions spends a nonce': async (subject) => {
    const nonce = randomHex();
    assertOneWinner(
      await race(subject, (instance) =>
        instance.transaction(({ storage }) => storage.nonces.spend(nonce, FAR_FUTURE)),
      ),
    );
  },

  'lockByUser makes transactions take turns, and each sees what the last one wrote': async (
    subject,
  ) => {
    const passkey = await addPasskey(subject);
    const userId = String(passkey.userId);
    const counters = await race(subject, (instance) =>
      instance.transaction(async ({ storage: { passkeys } }) => {
        // In some databases, a transaction goes on seeing what was there at its first read.
        await passkeys.listByUsers([userId]);
        await passkeys.lockByUser(userId);
        const counter = (await passkeys.listByUsers([userId]))[0]?.counter ?? NaN;
        await passkeys.update([passkey.id], { counter: counter + 1 });
        return counter;
      }),
    );
    assertSame(counters.sort(), [...Array(CALLERS).keys()]);
  },

  'lockByUser holds back a change from outside until the transaction ends': async (subject) => {
    const { storage, otherInstance } = subject;
    const passkey = await addPasskey(subject);
    const signals = new EventEmitter();
    let isChanged = false;
    const change = once(signals, 'locked').then(async () => {
      await otherInstance.passkeys.update([passkey.id], { enabled: false });
      isChanged = true;
    });
    const wasChangedUnderLock = await storage.transaction(async (transaction) => {
      await transaction.storage.passkeys.lockByUser(String(passkey.userId));
      signals.emit('locked');
      await setTimeout(200);
      return isChanged;
    });
    await change;
    assert.equal(wasChangedUnderLock, false, 'A locked passkey was changed from outside.');
    assertSame(await readPasskey(storage, passkey), { ...passkey, enabled: false });
  },

  // A policy or a user provider does so at a sign-up. If transactions hold all connections, none can end.
  'the work can use the storage outside its transaction, however many run at once': async ({
    storage,
  }) => {
    const results = await together(
      Array.from({ length: MANY_TRANSACTIONS }, () =>
        storage.transaction(() => storage.nonces.isSpent('0')),
      ),
    );
    assertSame(results, Array(MANY_TRANSACTIONS).fill(false));
  },
};
