import { Inject, Injectable } from '@nestjs/common';
import {
  ceremonyEventFields,
  type CeremonyContext,
} from '../../core/ceremonies/ceremony-context.js';
import { digest } from '../../core/crypto/digest.js';
import { PasskeyError } from '../../core/errors/passkey.error.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import { AccountLock } from '../../core/passkeys/ways-in/account-lock.js';
import type { SignedInUser } from '../../core/sessions/authentication-result.js';
import { FACTS, NEVER } from '../../storage/nonce-facts.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import type { RecoveryCodeRecord } from '../../storage/recovery-code.store.js';
import { userIsGone } from '../../core/users/account.js';
import { assertStillSignedIn } from '../../core/account/still-signed-in.js';
import { hashOfRecoveryCode, newRecoveryCode } from './recovery-code.js';

const CODES_PER_USER = 10;

/**
 * Makes, finds and counts a user's recovery codes. `RecoveryService` spends them.
 *
 * Where `relyingParty` is a function, a code works only at the site where it was made. The table of codes has no
 * column for that, so each such code has two marks: that it is for one site, and for which. A code without
 * marks, as version 0.2.0 made them, works everywhere.
 */
@Injectable()
export class RecoveryCodeService {
  private readonly hasSeveralSites: boolean;

  constructor(
    private readonly storage: PasskeyStorage,
    private readonly lock: AccountLock,
    @Inject(SETTINGS) settings: Settings,
  ) {
    this.hasSeveralSites = typeof settings.relyingParty === 'function';
  }

  /**
   * Replaces the codes that work at this site. Only hashes are kept, so nobody can read a code a second time.
   *
   * @param replaces - The `setId` of the codes that the caller knows of. A request that was held up, or that comes
   * from an old page, then cannot end codes which the user has saved since.
   */
  async replace(
    user: SignedInUser,
    context: CeremonyContext,
    replaces?: string,
  ): Promise<{ codes: string[]; setId: string }> {
    const { account } = user;
    const { relyingParty } = context;
    const codes = Array.from({ length: CODES_PER_USER }, newRecoveryCode);
    const hashes = codes.map(hashOfRecoveryCode);
    await this.lock.run(account.id, async (locked) => {
      await assertStillSignedIn(user, locked);
      const { recoveryCodes, nonces } = locked.storage;
      const earlier = await this.hashesAt(relyingParty.id, account.id, locked.storage);
      if (replaces && replaces.trim().toLowerCase() !== setIdOf(earlier))
        throw new PasskeyError(
          'recovery_codes_changed',
          'The codes have changed since they were counted; count them again.',
        );
      await recoveryCodes.delete(earlier);
      for (const mark of this.marksOf(earlier, relyingParty.id)) await nonces.refund(mark);

      for (const id of hashes)
        if ((await recoveryCodes.insert({ id, userId: account.originalId })) !== 'stored')
          throw userIsGone();
      for (const mark of this.marksOf(hashes, relyingParty.id)) await nonces.spend(mark, NEVER);
      await locked.emitAfterCommit(
        'passkey.recovery_codes_created',
        { ...ceremonyEventFields(context), userId: account.id },
        { relyingParty },
      );
    });
    return { codes, setId: setIdOf(hashes) };
  }

  /** `code` is what a person typed. */
  async find(code: string, rpId: string): Promise<RecoveryCodeRecord | undefined> {
    const record = await this.storage.recoveryCodes.find(hashOfRecoveryCode(code));
    return record && (await this.worksAt(rpId, record.id, this.storage)) ? record : undefined;
  }

  async countAt(rpId: string, userId: string): Promise<{ count: number; setId: string }> {
    const hashes = await this.hashesAt(rpId, userId, this.storage);
    return { count: hashes.length, setId: setIdOf(hashes) };
  }

  private async hashesAt(rpId: string, userId: string, storage: PasskeyStorage): Promise<string[]> {
    const hashes: string[] = [];
    for (const { id } of await storage.recoveryCodes.listByUser(userId))
      if (await this.worksAt(rpId, id, storage)) hashes.push(id);
    return hashes;
  }

  private async worksAt(rpId: string, hash: string, { nonces }: PasskeyStorage): Promise<boolean> {
    if (!this.hasSeveralSites) return true;
    return (
      (await nonces.isSpent(FACTS.codeIsForSite(hash, rpId))) ||
      !(await nonces.isSpent(FACTS.codeIsForOneSite(hash)))
    );
  }

  private marksOf(hashes: string[], rpId: string): string[] {
    return this.hasSeveralSites
      ? hashes.flatMap((hash) => [FACTS.codeIsForOneSite(hash), FACTS.codeIsForSite(hash, rpId)])
      : [];
  }
}

const setIdOf = (hashes: string[]) => digest('set of codes', ...hashes.toSorted()).slice(0, 32);
