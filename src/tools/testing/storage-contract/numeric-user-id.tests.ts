import { randomInt } from 'node:crypto';
import assert from 'node:assert/strict';
import { assertSame } from './assertions.js';
import { insertPasskey, passkeyRecord, randomHex, readPasskey } from './records.js';
import type { Tests } from './subject.js';

/** If the app's users have numeric ids, a store is given the number, and is later asked for its text. */
export const numericUserIdTests: Tests = {
  'is the same user as its text': async ({ storage, has }) => {
    const userId = randomInt(1, 2 ** 40);
    const text = String(userId);
    const passkey = await insertPasskey(storage, passkeyRecord(userId));
    assert.equal(passkey.userId, text);
    assertSame(await readPasskey(storage, passkey), passkey);
    assertSame(await storage.passkeys.listByUsers([text]), [passkey]);
    assert.equal(await storage.passkeys.insert(passkeyRecord(text)), 'duplicate');

    if (!has('recoveryCodes')) return;
    const id = randomHex(32);
    await storage.recoveryCodes.insert({ id, userId });
    assertSame(await storage.recoveryCodes.listByUser(text), [{ id, userId: text }]);
  },
};
