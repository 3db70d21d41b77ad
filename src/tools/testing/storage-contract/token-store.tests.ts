import assert from 'node:assert/strict';
import { assertSame } from './assertions.js';
import { assertOneWinner, race, repeated, together } from './races.js';
import { addPasskey, addToken, randomHex, tokenRecord } from './records.js';
import type { Tests } from './subject.js';

/** Each writer of a race gives up after this many tokens, in case the delete has to wait for all of them. */
const MOST_TOKENS_IN_A_ROW = 3;

export const tokenStoreTests: Tests = {
  'find gives every field of the token, and its passkey as it is now': async (subject) => {
    const { storage } = subject;
    const passkey = await addPasskey(subject);
    const token = await addToken(storage, passkey, {
      requestDigest: randomHex(32),
      userVerified: false,
    });
    const changes = { enabled: false, stamp: randomHex() };
    await storage.passkeys.update([passkey.id], changes);
    const found = await storage.tokens.find(token.id);
    assertSame([found?.token, found?.passkey], [token, { ...passkey, ...changes }]);
    assert.equal(await storage.tokens.find(randomHex(32)), undefined);
  },

  'insert refuses an id that is taken, and keeps the first token': async (subject) => {
    const { tokens } = subject.storage;
    const token = await addToken(subject.storage, await addPasskey(subject));
    assert.equal(await tokens.insert({ ...token, userVerified: false }), 'duplicate');
    assertSame((await tokens.find(token.id))?.token, token);
  },

  "insert refuses a token of a deleted passkey, and still stores a parallel caller's": async (
    subject,
  ) => {
    const { passkeys, tokens } = subject.storage;
    const [kept, deleted] = [await addPasskey(subject), await addPasskey(subject)];
    await passkeys.delete(deleted.id);
    const records = [tokenRecord(kept), tokenRecord(deleted)];
    assertSame(await together(records.map((token) => tokens.insert(token))), [
      'stored',
      'owner gone',
    ]);
    assertSame(await together(records.map(({ id }) => tokens.delete(id))), [true, false]);
  },

  'insert leaves no token of a passkey that is deleted at the same moment': repeated(
    async (subject) => {
      const { storage } = subject;
      const passkey = await addPasskey(subject);
      const keepInserting = race(subject, async ({ tokens }) => {
        for (let count = 0; count < MOST_TOKENS_IN_A_ROW; count++) {
          const outcome = await tokens.insert(tokenRecord(passkey));
          if (outcome === 'owner gone') return;
          assert.equal(outcome, 'stored');
        }
      });
      await together<unknown>([keepInserting, storage.passkeys.delete(passkey.id)]);
      assertSame(await storage.tokens.listByPasskeys([passkey.id], 0), []);
    },
  ),

  'delete returns true to only one of several callers': repeated(async (subject) => {
    const { id } = await addToken(subject.storage, await addPasskey(subject));
    assertOneWinner(await race(subject, ({ tokens }) => tokens.delete(id)));
    assert.equal(await subject.storage.tokens.find(id), undefined);
  }),

  'listByPasskeys lists the tokens of those passkeys that expire after the time': async (
    subject,
  ) => {
    const { storage } = subject;
    const [passkey, other] = [await addPasskey(subject), await addPasskey(subject)];
    const token = await addToken(storage, passkey);
    await addToken(storage, passkey, { expiresAt: 100 });
    await addToken(storage, other);
    assertSame(await storage.tokens.listByPasskeys([passkey.id], 100), [token]);
    assertSame(await storage.tokens.listByPasskeys([], 0), []);
  },

  'prune deletes only what expired before the given time, up to the limit': async (subject) => {
    const { tokens } = subject.storage;
    // A test that failed earlier may have left some behind.
    await tokens.prune(10, 100);
    const passkey = await addPasskey(subject);
    const added = await together(
      [1, 2, 3, 10].map((expiresAt) => addToken(subject.storage, passkey, { expiresAt })),
    );
    const areFound = () => together(added.map(async ({ id }) => !!(await tokens.find(id))));
    assertSame(await areFound(), [true, true, true, true]);
    assertSame([await tokens.prune(10, 2), await tokens.prune(10, 2)], [2, 1]);
    assertSame(await areFound(), [false, false, false, true]);
  },
};
