import type { RelyingPartyService } from '../../relying-party/relying-party.service.js';
import type { Passkey } from '../../../storage/passkey.js';
import { notesOf, withNotes } from '../../../storage/passkey-notes.js';
import type { Account } from '../../users/account.js';
import { readImportedKey } from '../../webauthn/imported-key.js';
import type { ImportedPasskey } from './imported-passkey.js';
import { defaultLabel } from '../label-and-metadata.js';
import type { NewPasskey, PasskeyRepository } from '../passkey.repository.js';
import {
  mayHaveAdoptedHandle,
  UNKNOWN_USER_HANDLE,
  type UserHandleService,
} from '../user-handle.service.js';
import type { AccountLock } from '../ways-in/account-lock.js';
import type { ImportOptions } from './bulk-import.types.js';
import type { ImportWarnings } from './import-warnings.js';
import { readImportedPasskey } from './read-imported-passkey.js';

/** An imported passkey that has passed every check that needs no database. */
export interface CheckedPasskey extends Omit<NewPasskey, 'userId' | 'userHandle'> {
  /** It is null for a U2F key. */
  userHandle: string | null;
  publicKey: Uint8Array;
}

/**
 * Imports one passkey, in two steps. An error in `check` is always the input's fault. That is how a bulk
 * import tells a bad row from a database outage.
 */
export class PasskeyImporter {
  constructor(
    private readonly passkeys: PasskeyRepository,
    private readonly lock: AccountLock,
    private readonly userHandles: UserHandleService,
    private readonly relyingParties: RelyingPartyService,
    private readonly warnings: ImportWarnings,
  ) {}

  /** `name` is what error messages call the credential. */
  check(
    credential: ImportedPasskey,
    name: string,
    defaults: Pick<ImportOptions, 'rpId' | 'uvInitialized'> = {},
  ): CheckedPasskey {
    const given = readImportedPasskey(credential, name);
    const { cose, algorithm } = readImportedKey(given.publicKey, given.algorithm);
    const rpId = this.relyingParties.resolveRpId(given.rpId ?? defaults.rpId);
    const uvInitialized = given.uvInitialized ?? defaults.uvInitialized;
    if (uvInitialized === undefined) this.warnings.missingUserVerification();
    this.warnings.checkUserHandle(credential);
    return {
      ...given,
      rpId,
      publicKey: cose,
      algorithm,
      uvInitialized: uvInitialized ?? false,
      label: given.label ?? defaultLabel(given.aaguid),
      attestation: { format: 'none', type: 'none', trustPath: [], trusted: false },
      createdAt: given.createdAt ?? new Date(),
    };
  }

  async store(account: Account, { publicKey, ...fields }: CheckedPasskey): Promise<Passkey> {
    const { userHandle, isImported } =
      fields.userHandle === null
        ? await this.handleForU2fKey(account, fields.rpId)
        : { userHandle: fields.userHandle, isImported: true };
    const capabilities = withNotes(fields.capabilities, {
      ...(isImported && { hasImportedUserHandle: true }),
      ...(fields.userHandle && { hadUserHandleBeforeUse: true }),
    });
    const passkey = { ...fields, userId: account.originalId, userHandle, capabilities };
    // Recovery codes are all that a new passkey can end. Without them, an import is faster without the lock.
    return this.lock.codeTable.isOn
      ? this.lock.run(account.id, (locked) => locked.add(passkey, publicKey))
      : this.passkeys.add(passkey, publicKey);
  }

  /** A U2F key has no handle, so it is stored with that of the user's oldest passkey. */
  private async handleForU2fKey({ id }: Account, rpId: string) {
    const oldest = (await this.passkeys.list(id)).find(
      (passkey) =>
        passkey.rpId === rpId &&
        passkey.userHandle !== UNKNOWN_USER_HANDLE &&
        !mayHaveAdoptedHandle(passkey),
    );
    return {
      userHandle: oldest?.userHandle ?? this.userHandles.handleOf(id, rpId, []),
      isImported: !!oldest && !!notesOf(oldest).hasImportedUserHandle,
    };
  }
}
