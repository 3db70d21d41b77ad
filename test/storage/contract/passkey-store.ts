import {
  addPasskey,
  collect,
  ONE_WINNER,
  passkeyRecord,
  race,
  randomHex,
  tokenRecord,
} from './records.js';

const USE = {
  backupEligible: true,
  backedUp: true,
  lastUsedAt: new Date('2041-01-01T00:00:00.001Z'),
};

export function describePasskeyStore(subject) {
  const store = () => subject.storage.passkeys;
  const read = async ({ id }) => (await store().findById(id))?.passkey;
  const useWith = ({ id }, counter, nonce = randomHex()) =>
    store().recordUse(id, USE, { counter, nonce });

  describe('the passkey store', () => {
    it('gives back plain records with every field, and the key only where the contract says so', async () => {
      const given = passkeyRecord(await subject.addUser(), { counter: 2 ** 32 - 1 });
      const inserted = await store().insert(given);
      const { publicKey, ...fields } = given;
      const record = { ...fields, id: expect.any(Number) };
      expect(inserted).toStrictEqual(record);
      expect(await read(inserted)).toStrictEqual(record);
      expect(await store().listByUsers([String(given.userId)])).toStrictEqual([record]);
      expect((await store().findByCredential(given.credentialHash)).passkey).toStrictEqual({
        ...record,
        publicKey,
      });
    });

    it('finds nothing for an unknown id, credential or user', async () => {
      const { credentialHash } = await addPasskey(subject);
      expect([
        await store().findById(2 ** 31 - 1),
        await store().findByCredential(randomHex(32)),
        await store().hasCredential(randomHex(32)),
        await store().hasCredential(credentialHash),
        await store().listByUsers(['not an id 🔑']),
        await store().listByUsers([]),
      ]).toEqual([undefined, undefined, false, true, [], []]);
    });

    it('gives parallel callers records of their own', async () => {
      const passkey = await addPasskey(subject);
      const [one, two] = await Promise.all([read(passkey), read(passkey)]);
      one.transports.push('changed');
      expect(two).toEqual(passkey);
    });

    it("lists several users' passkeys by rising ordinal, and nobody else's", async () => {
      const [first, second] = [
        await addPasskey(subject, { ordinal: 3 }),
        await addPasskey(subject, { ordinal: 2 }),
      ];
      await addPasskey(subject);
      await store().insert(passkeyRecord(first.userId, { ordinal: 1 }));
      const listed = await store().listByUsers([first, second].map(({ userId }) => String(userId)));
      expect(listed.map(({ ordinal }) => ordinal)).toEqual([1, 2, 3]);
    });

    it.each([
      [
        'credential',
        async (hash) => passkeyRecord(await subject.addUser(), { credentialHash: hash }),
      ],
      ['user and ordinal', (_, userId) => passkeyRecord(userId)],
    ])('stores only one of several passkeys with the same %s', async (_, makeRecord) => {
      const [hash, userId, records] = [randomHex(32), await subject.addUser(), []];
      while (records.length < 8) records.push(await makeRecord(hash, userId));
      const outcomes = await Promise.all(records.map((record) => store().insert(record)));
      expect(outcomes.filter((outcome) => outcome === 'duplicate')).toHaveLength(7);
      expect(
        await store().listByUsers(records.map((record) => String(record.userId))),
      ).toHaveLength(1);
    });

    it('records a use, and leaves the counter alone unless it is given one', async () => {
      const passkey = await addPasskey(subject, { counter: 5 });
      expect(await store().recordUse(passkey.id, USE)).toBe(true);
      expect(await read(passkey)).toEqual({ ...passkey, ...USE });
      // Some databases count only the rows that an update changes.
      expect(await store().recordUse(passkey.id, USE)).toBe(true);
    });

    it.each([
      [0, 0, true],
      [0, 1, true],
      [5, 6, true],
      [5, 5, false],
      [5, 4, false],
      [1, 0, false],
    ])('with a stored counter of %i, takes a use with %i: %s', async (stored, counter, isTaken) => {
      const passkey = await addPasskey(subject, { counter: stored });
      expect(await useWith(passkey, counter)).toBe(isTaken);
      expect(await read(passkey)).toEqual(isTaken ? { ...passkey, ...USE, counter } : passkey);
    });

    it('takes one of several uses with the same counter, and takes that one again', async () => {
      const [passkey, nonces] = [
        await addPasskey(subject),
        Array.from({ length: 8 }, () => randomHex()),
      ];
      const round = () => Promise.all(nonces.map((nonce) => useWith(passkey, 7, nonce)));
      const results = await round();
      expect(results.toSorted()).toEqual(ONE_WINNER);
      expect(await round()).toEqual(results);
    });

    it('records no use of a disabled or deleted passkey', async () => {
      const [disabled, deleted] = [
        await addPasskey(subject, { enabled: false }),
        await addPasskey(subject),
      ];
      await store().delete(deleted.id);
      for (const passkey of [disabled, deleted])
        expect([await useWith(passkey, 1), await store().recordUse(passkey.id, USE)]).toEqual([
          false,
          false,
        ]);
      expect(await read(disabled)).toEqual(disabled);
    });

    it('updates the named fields of the named passkeys, and nothing else', async () => {
      const [one, two, other] = [
        await addPasskey(subject),
        await addPasskey(subject),
        await addPasskey(subject),
      ];
      const changes = { label: "'; -- :id ? $1", enabled: false, stamp: randomHex() };
      await store().update([one.id, two.id], changes);
      await store().update([], changes);
      expect(await Promise.all([one, two, other].map(read))).toEqual([
        { ...one, ...changes },
        { ...two, ...changes },
        other,
      ]);
    });

    it('tells only one caller that it deleted a passkey, and deletes its tokens', async () => {
      const passkey = await addPasskey(subject);
      const token = tokenRecord(passkey);
      await subject.storage.tokens.insert(token);
      expect(await race(() => store().delete(passkey.id))).toEqual(ONE_WINNER);
      expect([await read(passkey), await subject.storage.tokens.delete(token.id)]).toEqual([
        undefined,
        false,
      ]);
    });

    it('scans each passkey once, with its key', async () => {
      const given = passkeyRecord(await subject.addUser());
      const { id } = await store().insert(given);
      const scanned = await collect(store().scan());
      expect(scanned.filter((record) => record.id === id)).toStrictEqual([{ ...given, id }]);
    });

    it('replaces a key only for the caller who names the stored one', async () => {
      const { id, credentialHash } = await addPasskey(subject, { publicKey: 'old' });
      expect(await store().replacePublicKey(id, 'other', 'wrong')).toBe(false);
      expect(await race(() => store().replacePublicKey(id, 'old', 'new'))).toEqual(ONE_WINNER);
      expect((await store().findByCredential(credentialHash)).passkey.publicKey).toBe('new');
    });
  });
}
