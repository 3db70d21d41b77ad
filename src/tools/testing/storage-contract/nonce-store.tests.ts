import assert from 'node:assert/strict';
import { NEVER } from '../../../storage/nonce-facts.js';
import { assertSame } from './assertions.js';
import { assertOneWinner, race, repeated, together } from './races.js';
import { randomHex } from './records.js';
import type { Tests } from './subject.js';

export const nonceStoreTests: Tests = {
  'spend returns true to only one of several callers': repeated(async (subject) => {
    const { nonces } = subject.storage;
    const nonce = randomHex();
    assert.equal(await nonces.isSpent(nonce), false);
    assertOneWinner(await race(subject, (storage) => storage.nonces.spend(nonce, NEVER)));
    assert.equal(await nonces.isSpent(nonce), true);
    assert.equal(await nonces.spend(nonce, NEVER), false);
  }),

  'spend does not shorten the life of a nonce that is spent': async ({ storage: { nonces } }) => {
    const nonce = randomHex();
    assertSame([await nonces.spend(nonce, NEVER), await nonces.spend(nonce, 1)], [true, false]);
    await nonces.prune(10, 100);
    assert.equal(await nonces.isSpent(nonce), true);
  },

  'refund lets a nonce be spent again, and leaves the others spent': async ({
    storage: { nonces },
  }) => {
    const [refunded, other] = [randomHex(), randomHex()];
    const spendBoth = () => together([nonces.spend(refunded, NEVER), nonces.spend(other, NEVER)]);
    assertSame(await spendBoth(), [true, true]);
    await nonces.refund(refunded);
    assertSame(await spendBoth(), [true, false]);
  },

  'prune deletes only what expired before the given time, up to the limit': async ({
    storage: { nonces },
  }) => {
    // A test that failed earlier may have left some behind.
    await nonces.prune(10, 100);
    const spent = [1, 2, 3, 10, NEVER].map((expiresAt) => ({ nonce: randomHex(), expiresAt }));
    for (const { nonce, expiresAt } of spent) await nonces.spend(nonce, expiresAt);
    const prune = () => nonces.prune(10, 2);
    assertSame([await prune(), await prune(), await prune()], [2, 1, 0]);
    const areSpent = await together(spent.map(({ nonce }) => nonces.isSpent(nonce)));
    assertSame(areSpent, [false, false, false, true, true]);
  },
};
