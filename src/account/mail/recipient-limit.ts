import { Inject, Injectable } from '@nestjs/common';
import { digest } from '../../crypto/digest.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { RateLimitService } from '../../rate-limit/rate-limit.service.js';
import { canonicalEmail } from '../../users/account.js';

const MAILS_PER_MAILBOX = 3;
const MAX_WINDOW_SECONDS = 600;

interface CountedMail {
  kind: string;
  rpId: string;
  email: string;
  userId?: string;
  linkNumber?: number;
}

/**
 * Keeps anyone from flooding a mailbox. A stranger can use the limit up, so the recipient must by then have been
 * warned, or hold a link that works:
 *
 * - The limit ends while the last link is still valid.
 * - Each kind of mail and each site has its own count, and so has each number of a recovery link.
 * - `v+1@` and `v+2@` reach the mailbox of `v@`, so they share its count. But the first mail to `v@` always goes
 * out, since the mails to the others are about other accounts.
 */
@Injectable()
export class RecipientLimit {
  constructor(
    private readonly rateLimits: RateLimitService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async allows(mail: CountedMail): Promise<boolean> {
    const waits = await Promise.all(
      this.countsOf(mail).map(({ counter, key }) => counter.count(key)),
    );
    return waits.includes(0);
  }

  /** Call this for a mail that could not be sent. */
  async reset(mail: CountedMail): Promise<void> {
    for (const { counter, key } of this.countsOf(mail)) await counter.reset(key);
  }

  private countsOf({ kind, rpId, email, userId = '', linkNumber = 0 }: CountedMail) {
    const halfOfLinkLifetime = Math.ceil(this.settings.enrollmentTtlMs / 2000);
    const seconds = Math.min(halfOfLinkLifetime, MAX_WINDOW_SECONDS);
    const address = canonicalEmail(email);
    const mailbox = address.replace(/\+.*@/, '@');
    const key = digest(kind, rpId, mailbox, String(linkNumber));
    const shared = {
      counter: this.rateLimits.counter('recipients', MAILS_PER_MAILBOX, seconds),
      key,
    };
    const first = {
      counter: this.rateLimits.counter('first mails', 1, seconds),
      key: digest(key, userId),
    };
    return address === mailbox ? [shared, first] : [shared];
  }
}
