import assert from 'node:assert/strict';
import type { PasskeyStorage } from '../../../storage/passkey-storage.js';
import type { PasskeyRecord } from '../../../storage/passkey.store.js';
import { assertSame, storeOf } from './assertions.js';
import {
  addToken,
  appAttestKeyRecord,
  FAR_FUTURE,
  insertPasskey,
  passkeyRecord,
  profileRecord,
  randomHex,
  sessionDetailsRecord,
  USE,
} from './records.js';
import type { Subject } from './subject.js';

/**
 * One record for each store, with the same ids wherever they are stored. The tests of realms and transactions
 * use it to call the methods of all stores, since any one of them could use the wrong table or connection.
 */
export class RecordSet {
  /** The id of the token, the recovery code, the profile and the App Attest key. */
  private readonly id = randomHex(32);
  private readonly nonce = randomHex();
  private readonly credentialHash = randomHex(32);

  private constructor(
    private readonly userId: string | number,
    private readonly has: Subject['has'],
  ) {}

  static async ofNewUser({ newUser, has }: Subject): Promise<RecordSet> {
    return new RecordSet(await newUser(), has);
  }

  async insert(storage: PasskeyStorage): Promise<PasskeyRecord> {
    const { id, userId, credentialHash, has } = this;
    const passkey = await insertPasskey(
      storage,
      passkeyRecord(userId, { credentialHash, publicKey: 'old' }),
    );
    await addToken(storage, passkey, { id });
    assert.equal(await storage.nonces.spend(this.nonce, FAR_FUTURE), true);
    if (has('sessionDetails')) await storage.sessionDetails.insert(sessionDetailsRecord(id));
    if (has('recoveryCodes'))
      assert.equal(await storage.recoveryCodes.insert({ id, userId }), 'stored');
    if (has('autofillProfiles')) {
      const profile = { ...profileRecord(userId), id, version: 1 };
      assert.equal(await storeOf(storage, 'autofillProfiles').insert(profile), 'stored');
    }
    if (has('appAttestKeys')) {
      const key = { ...appAttestKeyRecord(), id };
      assert.equal(await storeOf(storage, 'appAttestKeys').insert(key, 'receipt'), true);
    }
    return passkey;
  }

  /** Repeats the inserts that the module tries again after a refusal, and asserts that each is refused. */
  async insertAgain(storage: PasskeyStorage): Promise<void> {
    const { id, userId, credentialHash, has } = this;
    for (const fields of [{ ordinal: 1 }, { ordinal: 2, credentialHash }])
      assert.equal(await storage.passkeys.insert(passkeyRecord(userId, fields)), 'duplicate');
    if (has('autofillProfiles')) {
      const profile = { ...profileRecord(userId), id };
      assert.equal(await storeOf(storage, 'autofillProfiles').insert(profile), 'duplicate');
    }
  }

  async change(storage: PasskeyStorage, passkey: PasskeyRecord): Promise<void> {
    const { id, has } = this;
    assert.equal(
      await storage.passkeys.recordUse(passkey.id, USE, { counter: 1, nonce: this.nonce }),
      true,
    );
    assert.equal(await storage.passkeys.replacePublicKey(passkey.id, 'old', 'new'), true);
    await storage.passkeys.update([passkey.id], { enabled: false });
    if (has('autofillProfiles'))
      assert.equal(await storeOf(storage, 'autofillProfiles').replace(id, 1, 'second'), true);
    if (has('appAttestKeys'))
      assert.equal(await storeOf(storage, 'appAttestKeys').recordUse(id, 1, new Date()), true);
  }

  async delete(storage: PasskeyStorage, passkey: PasskeyRecord): Promise<void> {
    const { id, has } = this;
    assert.equal(await storage.tokens.delete(id), true);
    assert.equal(await storage.passkeys.delete(passkey.id), true);
    await storage.nonces.refund(this.nonce);
    if (has('recoveryCodes')) assert.equal(await storage.recoveryCodes.delete([id]), true);
    if (has('autofillProfiles')) await storeOf(storage, 'autofillProfiles').delete(id);
    if (has('appAttestKeys'))
      assert.equal(await storeOf(storage, 'appAttestKeys').delete(id), true);
  }

  /** What each look-up finds of the set, by the name of the method. Those that find nothing are left out. */
  async read(storage: PasskeyStorage, passkey: { id: number }): Promise<Record<string, unknown>> {
    const found = Object.entries(await this.lookUp(storage, passkey));
    return Object.fromEntries(found.filter(([, value]) => !isNothing(value)));
  }

  /** Like `read`, and it asserts that every look-up finds its record. */
  async readAll(
    storage: PasskeyStorage,
    passkey: { id: number },
  ): Promise<Record<string, unknown>> {
    const found = await this.lookUp(storage, passkey);
    for (const [method, value] of Object.entries(found))
      assert(!isNothing(value), `${method} did not find a record that was stored.`);
    return found;
  }

  async assertAbsent(storage: PasskeyStorage, passkey: { id: number }): Promise<void> {
    assertSame(await this.read(storage, passkey), {});
  }

  private async lookUp(storage: PasskeyStorage, passkey: { id: number }) {
    const { id, credentialHash, has } = this;
    const { passkeys, tokens } = storage;
    const userId = String(this.userId);
    // Another realm may have given the same number to a passkey of its own.
    const byId = (await passkeys.findById(passkey.id))?.passkey;
    const isOurs = (record: { id: string }) => record.id === id;
    const token = await tokens.find(id);
    return {
      'passkeys.findById': byId?.credentialHash === credentialHash && byId,
      'passkeys.findByCredential': (await passkeys.findByCredential(credentialHash))?.passkey,
      'passkeys.hasCredential': await passkeys.hasCredential(credentialHash),
      'passkeys.listByUsers': await passkeys.listByUsers([userId]),
      'tokens.find': token && { token: token.token, passkey: token.passkey },
      'tokens.listByPasskeys': (await tokens.listByPasskeys([passkey.id], 0)).filter(isOurs),
      'nonces.isSpent': await storage.nonces.isSpent(this.nonce),
      ...(has('sessionDetails') && {
        'sessionDetails.listByPasskeys': (
          await storage.sessionDetails.listByPasskeys([passkey.id])
        ).filter(isOurs),
      }),
      ...(has('recoveryCodes') && {
        'recoveryCodes.find': await storage.recoveryCodes.find(id),
        'recoveryCodes.listByUser': await storage.recoveryCodes.listByUser(userId),
      }),
      ...(has('autofillProfiles') && {
        'autofillProfiles.find': await storeOf(storage, 'autofillProfiles').find(id),
      }),
      ...(has('appAttestKeys') && {
        'appAttestKeys.find': await storeOf(storage, 'appAttestKeys').find(id),
        'appAttestKeys.findReceipt': await storeOf(storage, 'appAttestKeys').findReceipt(id),
      }),
    };
  }
}

function isNothing(value: unknown): boolean {
  return Array.isArray(value) ? value.length === 0 : !value;
}
