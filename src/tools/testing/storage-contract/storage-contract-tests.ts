import { inspect } from 'node:util';
import { setupError } from '../../../core/errors/setup-error.js';
import type { PasskeyStorage, PasskeyStorageFactory } from '../../../storage/passkey-storage.js';
import { instanceTests } from './instance.tests.js';
import { nonceStoreTests } from './nonce-store.tests.js';
import { numericUserIdTests } from './numeric-user-id.tests.js';
import {
  appAttestKeyTests,
  autofillProfileTests,
  recoveryCodeTests,
  sessionDetailsTests,
} from './optional-stores.tests.js';
import { passkeyStoreTests } from './passkey-store.tests.js';
import { realmTests } from './realm.tests.js';
import { recordUseTests } from './record-use.tests.js';
import { randomHex } from './records.js';
import type { OptionalStoragePart, Subject, Tests } from './subject.js';
import { tokenStoreTests } from './token-store.tests.js';
import { transactionTests } from './transaction.tests.js';

/** One test of the storage contract. */
export interface StorageContractTest {
  name: string;
  /** It rejects if the storage breaks the contract. */
  run: () => Promise<void>;
}

/** The options of `storageContractTests`. */
export interface StorageContractOptions {
  /**
   * The parts of the contract that your storage does not have. Their tests are left out of the list.
   * @default []
   */
  without?: OptionalStoragePart[];
  /**
   * Creates a user in every realm, and returns the id in the type in which your stores give it back. You need
   * this only if they accept no unknown user, as with a foreign key. By default, the ids are random text.
   */
  createUser?: () => string | number | Promise<string | number>;
}

const REQUIRED_TESTS: Record<string, Tests> = {
  passkeys: passkeyStoreTests,
  'passkeys.recordUse': recordUseTests,
  nonces: nonceStoreTests,
  tokens: tokenStoreTests,
  transactions: transactionTests,
  'two instances': instanceTests,
};

const OPTIONAL_TESTS: Record<OptionalStoragePart, Tests> = {
  sessionDetails: sessionDetailsTests,
  recoveryCodes: recoveryCodeTests,
  autofillProfiles: autofillProfileTests,
  appAttestKeys: appAttestKeyTests,
  realms: realmTests,
};

/**
 * Returns the tests that a storage of your own must pass, for any test runner. Run them one at a time, on a
 * database that is only for tests, because they leave their records in it.
 *
 * The factory is first called when a test runs. It is called twice for the default realm, as two instances
 * of an app would, and once each for the realms "first" and "second".
 *
 * @example
 * ```ts
 * for (const { name, run } of storageContractTests(mongoStorage(db))) it(name, run);
 * ```
 */
export function storageContractTests(
  factory: PasskeyStorageFactory,
  { without = [], createUser }: StorageContractOptions = {},
): StorageContractTest[] {
  assertValidArguments(factory, without);
  const has = (part: string) => !without.some((missing) => missing === part);
  const groups = Object.entries({
    ...REQUIRED_TESTS,
    // This test makes its own ids up, which a storage with `createUser` would refuse.
    ...(!createUser && { 'a numeric user id': numericUserIdTests }),
    ...OPTIONAL_TESTS,
  });

  let subject: Promise<Subject> | undefined;
  return groups
    .filter(([group]) => has(group))
    .flatMap(([group, tests]) =>
      Object.entries(tests).map(([name, test]) => ({
        name: `${group}: ${name}`,
        run: async () => test(await (subject ??= openSubject(factory, has, createUser))),
      })),
    );
}

function assertValidArguments(factory: unknown, without: unknown): void {
  if (typeof factory !== 'function')
    throw setupError(
      'storageContractTests needs a function that returns the storage, as the storage option does.',
    );
  const parts = Object.keys(OPTIONAL_TESTS);
  if (!Array.isArray(without) || !without.every((part: string) => parts.includes(part)))
    throw setupError(
      `without must be a list of some of ${parts.join(', ')}, but is ${inspect(without)}.`,
    );
}

async function openSubject(
  factory: PasskeyStorageFactory,
  has: Subject['has'],
  createUser: StorageContractOptions['createUser'] = () => `user-${randomHex()}`,
): Promise<Subject> {
  const open = async (realm: string | undefined) =>
    factory({
      realm,
      sessionRoutes: has('sessionDetails'),
      recoveryCodes: has('recoveryCodes'),
      databaseTimeoutMs: 10_000,
      shareStatements: true,
    });
  const realms: Record<string, Promise<PasskeyStorage>> = {};
  return {
    storage: await open(undefined),
    otherInstance: await open(undefined),
    storageOfRealm: (realm) => (realms[realm] ??= open(realm)),
    newUser: async () => createUser(),
    has,
  };
}
