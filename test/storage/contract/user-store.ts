import {
  addPasskey,
  passkeyRecord,
  randomHex,
  tokenRecord,
} from '../../../src/tools/testing/storage-contract/records.js';

/** Only for a storage that keeps the app's users too. */
export function describeUserStore(subject) {
  const store = () => subject.storage.users;
  const idsOf = (users) => users.map((user) => store().fieldsOf(user).id);

  describe('the user store', () => {
    it('finds a user by id, and by an email that is stored in another letter case', async () => {
      const email = `${randomHex()}@acme.example`;
      const id = await subject.newUser({ email: email.toUpperCase() });
      expect([
        idsOf(await store().findById(String(id))),
        idsOf(await store().findByEmail(email)),
      ]).toEqual([[id], [id]]);
      expect([await store().findById('not an id'), await store().findByEmail('🔑')]).toEqual([
        [],
        [],
      ]);
    });

    it('creates a user, and knows its own error for a second one with that email', async () => {
      const fields = { email: `${randomHex()}@acme.example`, name: 'Name' };
      const user = await store().create(fields);
      expect(idsOf(await store().findByEmail(fields.email))).toEqual(idsOf([user]));
      expect(store().fieldsOf(user)).toMatchObject(fields);
      const errors = [
        await store()
          .create(fields)
          .catch((error) => error),
        new Error('outage'),
      ];
      expect(errors.map(subject.storage.refusalOfNewUser)).toEqual(['duplicate', undefined]);
    });

    it('is the source of the owner that comes with a passkey or a token', async () => {
      const passkey = await addPasskey(subject);
      const token = tokenRecord(passkey);
      const { passkeys, tokens } = subject.storage;
      await tokens.insert(token);
      const found = [
        await passkeys.findById(passkey.id),
        await passkeys.findByCredential(passkey.credentialHash),
        await tokens.find(token.id),
      ];
      const [user] = await store().findById(String(passkey.userId));
      // A store may leave the owner out, but it must never give another.
      for (const { owner } of found) expect([undefined, user]).toContainEqual(owner);
    });

    it("takes a deleted user's passkeys with it, and accepts no new one", async () => {
      const { id, userId } = await addPasskey(subject);
      await subject.deleteUser(userId);
      const { passkeys } = subject.storage;
      expect([await passkeys.findById(id), await passkeys.insert(passkeyRecord(userId))]).toEqual([
        undefined,
        'owner gone',
      ]);
    });
  });
}
