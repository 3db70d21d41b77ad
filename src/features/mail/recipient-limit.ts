import { Inject, Injectable } from '@nestjs/common';
import { digest } from '../../core/crypto/digest.js';
import { SETTINGS } from '../../core/options/settings.js';
import { RateLimitService } from '../../core/rate-limit/rate-limit.service.js';
import { canonicalEmail } from '../../core/users/account.js';
import { Turns } from '../../core/waiting/turns.js';
import type { MailSettings } from './mail.options.js';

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
  private readonly turns: Turns;

  constructor(
    private readonly rateLimits: RateLimitService,
    @Inject(SETTINGS) private readonly settings: MailSettings,
  ) {
    this.turns = new Turns(1.5 * settings.mailTimeoutMs, 'an earlier mail to the same recipient');
  }

  /**
   * Only a mail that was sent counts. So each waits for the outcome of the one before it, and mails that hang cannot
   * make the limit refuse a later one.
   */
  async sendIfAllowed(mail: CountedMail, send: () => Promise<void>): Promise<void> {
    const counts = this.countsOf(mail);
    const recipient = counts.at(-1)?.key;
    // Those that wait already are as many as the limit allows. More would take the queue's places from other users.
    if (this.turns.countWaiting(recipient) >= MAILS_PER_MAILBOX) return;
    await this.turns.run(recipient, async () => {
      const waits = await Promise.all(counts.map(({ counter, key }) => counter.count(key)));
      if (!waits.includes(0)) return;
      try {
        await send();
      } catch (error) {
        for (const { counter, key } of counts) await counter.reset(key);
        throw error;
      }
    });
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
