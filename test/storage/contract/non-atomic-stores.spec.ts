import { setTimeout } from 'node:timers/promises';
import { storageContractTests } from 'nestjs-passkey/testing';
import { mongoStorage } from '../../../docs/recipes/mongodb-storage.js';
import { describeOnMongoDb } from '../../support/mongodb.js';

// Each case takes the MongoDB recipe, which passes the contract's tests, and makes one method check first and
// write afterwards. Such a method is correct for one caller at a time.

/** Reads, waits, and writes if what it read allows that. It tells whether it wrote. */
async function checkThenWrite(check, write) {
  const found = await check();
  if (!found) return false;
  await setTimeout(5);
  await write(found);
  return true;
}

const ifFound = (collection, filter, write) =>
  checkThenWrite(() => collection.findOne(filter), write);
const deleteIfFound = (collection, _id) =>
  ifFound(collection, { _id }, () => collection.deleteOne({ _id }));
const setIfFound = (collection, filter, $set) =>
  ifFound(collection, filter, ({ _id }) => collection.updateOne({ _id }, { $set }));
const saveIfNew = (collection, { id: _id, ...fields }) =>
  checkThenWrite(
    async () => !(await collection.findOne({ _id })),
    () => collection.replaceOne({ _id }, fields, { upsert: true }),
  );
/** Reads the whole document, and writes all of it back with the changes. */
const saveWhole = (collection, filter, changes) =>
  ifFound(collection, filter, (old) =>
    collection.replaceOne({ _id: old._id }, { ...old, ...changes }),
  );

/**
 * Each case has the start of the name of the test that must fail, and the method in its broken form. That gets
 * a function that returns a collection, and then the method's own arguments.
 */
const BROKEN_METHODS = [
  [
    'passkeys.recordUse: takes only one of several uses',
    'passkeys.recordUse',
    (get, _id, use, { counter, nonce }) =>
      setIfFound(
        get('credentials'),
        { _id, $or: [{ counter: { $lt: counter } }, { lastNonce: nonce }] },
        { ...use, counter, lastNonce: nonce },
      ),
  ],
  [
    'passkeys.recordUse: never enables a passkey',
    'passkeys.recordUse',
    (get, _id, use) => saveWhole(get('credentials'), { _id, enabled: true }, use),
  ],
  [
    'passkeys: update loses none',
    'passkeys.update',
    (get, [_id], changes) => saveWhole(get('credentials'), { _id }, changes),
  ],
  [
    'passkeys: update changes several passkeys in one step',
    'passkeys.update',
    async (get, ids, changes) => {
      for (const _id of ids) await setIfFound(get('credentials'), { _id }, changes);
    },
  ],
  [
    'passkeys: delete returns true to only one',
    'passkeys.delete',
    (get, id) => deleteIfFound(get('credentials'), id),
  ],
  [
    'passkeys: replacePublicKey writes for only one',
    'passkeys.replacePublicKey',
    (get, _id, publicKey, newKey) =>
      setIfFound(get('credentials'), { _id, publicKey }, { publicKey: newKey }),
  ],
  [
    'nonces: spend returns true to only one',
    'nonces.spend',
    (get, id, expiresAt) => saveIfNew(get('nonces'), { id, expiresAt }),
  ],
  [
    'tokens: insert leaves no token of a passkey that is deleted',
    'tokens.insert',
    async (get, { id, ...token }) =>
      (await ifFound(get('credentials'), { _id: token.passkeyId }, () =>
        get('tokens').insertOne({ ...token, _id: id }),
      ))
        ? 'stored'
        : 'owner gone',
  ],
  [
    'tokens: delete returns true to only one',
    'tokens.delete',
    (get, id) => deleteIfFound(get('tokens'), id),
  ],
  [
    'recoveryCodes: delete returns true to only one',
    'recoveryCodes.delete',
    (get, [id]) => deleteIfFound(get('recovery_codes'), id),
  ],
  [
    'autofillProfiles: insert stores only one',
    'autofillProfiles.insert',
    async (get, profile) =>
      (await saveIfNew(get('autofill_profiles'), profile)) ? 'stored' : 'duplicate',
  ],
  [
    'autofillProfiles: replace writes for only one',
    'autofillProfiles.replace',
    (get, _id, version, sealed) =>
      setIfFound(get('autofill_profiles'), { _id, version }, { sealed, version: version + 1 }),
  ],
  [
    'appAttestKeys: insert stores only one',
    'appAttestKeys.insert',
    (get, key, receipt) => saveIfNew(get('app_attest_keys'), { ...key, receipt }),
  ],
  [
    'appAttestKeys: recordUse takes only one',
    'appAttestKeys.recordUse',
    (get, _id, counter, lastUsedAt) =>
      setIfFound(
        get('app_attest_keys'),
        { _id, counter: { $lt: counter } },
        { counter, lastUsedAt },
      ),
  ],
  [
    'appAttestKeys: delete returns true to only one',
    'appAttestKeys.delete',
    (get, id) => deleteIfFound(get('app_attest_keys'), id),
  ],
];

describeOnMongoDb('the tests of the storage contract', (mongo) => {
  /** Runs one test on the recipe. `damage` gets each storage that the recipe makes, also inside a transaction. */
  function runDamaged(testName, damage, database = 'damaged') {
    const db = mongo.client.db(database);
    const withDamage = (storage) => {
      const using = storage.using.bind(storage);
      storage.using = (manager) => withDamage(using(manager));
      damage(storage, (name) => db.collection(`passkey_${name}`));
      return storage;
    };
    const tests = storageContractTests(async (options) =>
      withDamage(await mongoStorage(db)(options)),
    );
    const matching = tests.filter(({ name }) => name.startsWith(testName));
    expect(matching).toHaveLength(1);
    return matching[0].run();
  }

  const expectFailure = (run) => expect(run).rejects.toMatchObject({ code: 'ERR_ASSERTION' });

  const replacing = (path, method) => (storage, get) => {
    const [store, name] = path.split('.');
    storage[store][name] = (...args) => method(get, ...args);
  };

  /** Makes the calls wait for each other, as a lock inside one process does. */
  function oneAtATime(method) {
    let last = Promise.resolve();
    return (...args) => (last = last.then(() => method(...args)));
  }

  it.each(BROKEN_METHODS)(
    '"%s…" fails a %s that checks and then writes',
    async (test, path, method) => {
      await expectFailure(runDamaged(test, replacing(path, method)));
    },
  );

  // This shows that the failures above come from the race, and not from another fault in the broken method.
  it.each(BROKEN_METHODS.filter(([test]) => test.includes('only one')))(
    '"%s…" passes the same %s if its callers take turns',
    async (test, path, method) => {
      await expect(runDamaged(test, replacing(path, oneAtATime(method)))).resolves.toBeUndefined();
    },
  );

  it('fail a lock that only one instance of the app knows', async () => {
    const [test, path, method] = BROKEN_METHODS.find(([, path]) => path === 'nonces.spend');
    await expectFailure(
      runDamaged(test, (storage, get) => replacing(path, oneAtATime(method))(storage, get)),
    );
  });

  it.each([
    ['credential', 'credentialHash_1'],
    ['user and ordinal', 'userId_1_ordinal_1'],
  ])(
    'fail a passkeys.insert that looks for the same %s, but has no unique index',
    async (what, index) => {
      const withoutIndex = (storage, get) => {
        const insert = storage.passkeys.insert.bind(storage.passkeys);
        let dropped;
        storage.passkeys.insert = async (passkey) => {
          await (dropped ??= get('credentials')
            .dropIndex(index)
            .catch(() => 'The other instance was first.'));
          return insert(passkey);
        };
      };
      const test = `passkeys: insert stores only one of several passkeys with the same ${what}`;
      await expect(runDamaged(test, withoutIndex, index)).rejects.toThrow('Of 8 parallel calls');
    },
  );

  it('fail a lockByUser that locks nothing', async () => {
    const damage = replacing('passkeys.lockByUser', async () => undefined);
    await expectFailure(runDamaged('transactions: lockByUser holds back a change', damage));
  });

  it.each(['its storage', 'using(manager)'])(
    'fail a write that %s makes outside the transaction',
    async (way) => {
      const damage = replacing('tokens.delete', (get, id) => deleteIfFound(get('tokens'), id));
      await expectFailure(runDamaged(`transactions: ${way} undoes every change`, damage));
    },
  );

  it('fail an afterCommit that does not wait for the commit', async () => {
    const damage = (storage) => (storage.afterCommit = async (action) => void action());
    await expectFailure(runDamaged('transactions: its storage runs the actions', damage));
  });

  it('fail a store that caches what it reads', async () => {
    const damage = ({ tokens }) => {
      const [find, cache] = [tokens.find.bind(tokens), {}];
      tokens.find = async (id) => (cache[id] ??= await find(id));
    };
    await expectFailure(runDamaged('two instances', damage));
  });
});
