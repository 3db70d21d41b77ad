import { randomBytes } from 'node:crypto';
import { newKeyPair } from '../../src/core/webauthn/key-pair.js';

/** For `PasskeyService.import`. */
export function foreignPasskey() {
  const publicKey = newKeyPair().publicKey.export({ type: 'spki', format: 'pem' });
  return { credentialId: randomBytes(16), publicKey, userHandle: null };
}

/** Runs `work` in a transaction of a DataSource or manager, and rolls that back. */
export async function rollBack(source, work) {
  const undo = new Error('Roll back.');
  const transaction = source.transaction(async (manager) => {
    await work(manager);
    throw undo;
  });
  await expect(transaction).rejects.toBe(undo);
}

/** Opens a transaction as another request would, and gives the function that ends it. */
export function openTransaction(dataSource, work = () => undefined) {
  return new Promise((opened, failed) => {
    setImmediate(async () => {
      const runner = dataSource.createQueryRunner();
      await runner.startTransaction();
      await Promise.resolve(work(runner.manager)).catch(failed);
      opened((how = 'rollback') => runner[`${how}Transaction`]().finally(() => runner.release()));
    });
  });
}
