import { FACTS, NEVER, type LinkKind } from '../../../storage/nonce-facts.js';
import type { NonceStore } from '../../../storage/nonce.store.js';

/**
 * Ends one user's links of one kind, although no link is stored. Each link holds the user's current number,
 * which is the lowest that is not spent. Spending that number ends all links that were issued until then.
 *
 * A spent number is kept for good, also after its user is deleted. Otherwise the links would work again, for
 * this user or for a later one with the same id.
 */
export class LinkNumbers {
  constructor(
    private readonly nonces: NonceStore,
    private readonly kind: LinkKind,
    private readonly userId: string,
  ) {}

  /** The search takes steps that double and then halve, so a user cannot make it slow by ending links often. */
  async current(): Promise<number> {
    let [spent, unspent] = [-1, 0];
    while (await this.hasEnded(unspent)) [spent, unspent] = [unspent, 2 * unspent + 1];
    while (unspent - spent > 1) {
      const middle = Math.floor((spent + unspent) / 2);
      if (await this.hasEnded(middle)) spent = middle;
      else unspent = middle;
    }
    return unspent;
  }

  hasEnded(number: number): Promise<boolean> {
    return this.nonces.isSpent(this.nonceOf(number));
  }

  /** Of several callers with the same number, only one gets true. */
  end(number: number): Promise<boolean> {
    return this.nonces.spend(this.nonceOf(number), NEVER);
  }

  async endAll(): Promise<void> {
    // In a transaction of the app, a read may miss what others have spent since it began. A write does not.
    let number = await this.current();
    while (!(await this.end(number))) number += 1;
  }

  private nonceOf(number: number): string {
    return FACTS.linksHaveEnded(this.kind, this.userId, number);
  }
}
