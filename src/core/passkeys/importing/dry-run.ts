import { digest } from '../../crypto/digest.js';
import type { Passkey } from '../../../storage/passkey.js';
import { credentialExists, type PasskeyRepository } from '../passkey.repository.js';

type Credential = Pick<Passkey, 'rpId' | 'credentialId'>;

/**
 * Stands in for the database's writes in a dry run. It remembers the latest passkeys that would have been
 * stored, because they can make a later entry a duplicate, or one too many. It forgets older ones, so that
 * its memory does not grow with the input.
 */
export class DryRun {
  /** By the hash of the credential, oldest first. */
  private readonly remembered = new Map<string, { userId: string; rpId: string }>();
  /** The same passkeys by their user's id, oldest first. */
  private readonly byUser = new Map<string, { rpId: string }[]>();

  constructor(
    private readonly passkeys: PasskeyRepository,
    private readonly maxRemembered = 10_000,
  ) {}

  /** Throws the refusals that `PasskeyRepository.add` would throw. */
  async add(userId: string, { rpId, credentialId }: Credential): Promise<void> {
    const hash = digest(rpId, credentialId);
    if (this.remembered.has(hash) || (await this.passkeys.hasCredential(rpId, credentialId)))
      throw credentialExists();
    const earlier = this.byUser.get(userId) ?? [];
    this.passkeys.assertBelowLimit([...(await this.passkeys.list(userId)), ...earlier], rpId);

    const passkey = { userId, rpId };
    this.remembered.set(hash, passkey);
    this.byUser.set(userId, [...earlier, passkey]);
    if (this.remembered.size > this.maxRemembered) this.forgetOldest();
  }

  hasAdded(userId: string, { rpId, credentialId }: Credential): boolean {
    return this.remembered.get(digest(rpId, credentialId))?.userId === userId;
  }

  private forgetOldest(): void {
    const [oldest] = this.remembered;
    if (!oldest) return;
    const [hash, { userId }] = oldest;
    this.remembered.delete(hash);
    const ofUser = this.byUser.get(userId) ?? [];
    ofUser.shift();
    if (ofUser.length === 0) this.byUser.delete(userId);
  }
}
