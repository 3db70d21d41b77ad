import { collect, ONE_WINNER, race, randomHex } from './records.js';

export function describeProfileStore(subject) {
  const newProfile = async () => ({
    id: randomHex(32),
    userId: await subject.addUser(),
    sealed: 'first',
    version: 2 ** 42,
  });

  describe('the autofill profile store', () => {
    it('stores only one of several profiles with the same id, and gives it back as a plain record', async () => {
      const profile = await newProfile();
      expect(await race(() => subject.profiles.insert({ ...profile }))).toEqual([
        ...Array(7).fill('duplicate'),
        'stored',
      ]);
      expect(await subject.profiles.find(profile.id)).toStrictEqual(profile);
      expect(
        (await collect(subject.profiles.scan())).filter(({ id }) => id === profile.id),
      ).toStrictEqual([profile]);
      await subject.profiles.delete(profile.id);
      expect(await subject.profiles.find(profile.id)).toBeUndefined();
    });

    it('lets only one writer replace a version', async () => {
      const profile = await newProfile();
      await subject.profiles.insert(profile);
      expect(
        await race(() => subject.profiles.replace(profile.id, profile.version, 'second')),
      ).toEqual(ONE_WINNER);
      expect(await subject.profiles.find(profile.id)).toEqual({
        ...profile,
        sealed: 'second',
        version: profile.version + 1,
      });
    });
  });
}

export function describeAppAttestKeyStore(subject) {
  const store = () => subject.appAttestKeys;
  const newKey = () => ({
    id: randomHex(32),
    environment: 'production',
    publicKey: 'key',
    counter: 0,
    createdAt: new Date(1),
    lastUsedAt: null,
  });

  describe('the App Attest key store', () => {
    it('lets only one caller insert a key, and only one delete it', async () => {
      const key = newKey();
      expect(await race(() => store().insert(key, 'receipt'))).toEqual(ONE_WINNER);
      const read = async () => [await store().find(key.id), await store().findReceipt(key.id)];
      expect(await read()).toStrictEqual([key, 'receipt']);
      expect(await race(() => store().delete(key.id))).toEqual(ONE_WINNER);
      expect(await read()).toEqual([undefined, undefined]);
    });

    it('records only one use for each counter, and none for a lower counter', async () => {
      const key = newKey();
      await store().insert(key, 'receipt');
      expect(await race(() => store().recordUse(key.id, 5, new Date(2)))).toEqual(ONE_WINNER);
      expect(await store().recordUse(key.id, 4, new Date(3))).toBe(false);
      expect(await store().find(key.id)).toEqual({ ...key, counter: 5, lastUsedAt: new Date(2) });
    });
  });
}
