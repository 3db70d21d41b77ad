import { emailHashOf } from '../../core/passkeys/enrollment-token.service.js';
import type { Account } from '../../core/users/account.js';
import { FACTS } from '../../storage/nonce-facts.js';
import type { NonceStore } from '../../storage/nonce.store.js';

// An intruder who has changed the email could recover the account at once, which would disable the owner's passkeys.
// So recovery by mail waits, and the owner has time to lock the account down and change the address back.
//
// The nonce store answers only yes or no. So a change is recorded as three facts: its day, its hour and its minute.

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const UNITS = [DAY, HOUR, MINUTE];

/** How long the owner has, to notice what an intruder has done. */
export const DELAY_MS = 72 * HOUR;

type Owner = Pick<Account, 'id' | 'email'>;

/** `owner` has the new email. */
export async function startRecoveryDelay(nonces: NonceStore, owner: Owner): Promise<void> {
  const now = Date.now();
  for (const unit of UNITS) {
    const start = now - (now % unit);
    await nonces.spend(factOf(owner, unit, start), start + unit + DELAY_MS);
  }
}

/** Returns undefined if the user may recover by mail now. */
export async function endOfRecoveryDelay(
  nonces: NonceStore,
  owner: Owner,
): Promise<Date | undefined> {
  // The clock of the instance that made the change may be ahead.
  let [earliest, latest] = [Date.now() - DELAY_MS, Date.now() + HOUR];
  for (const unit of UNITS) {
    let start = latest - (latest % unit);
    while (start + unit > earliest && !(await nonces.isSpent(factOf(owner, unit, start))))
      start -= unit;
    if (start + unit <= earliest) return undefined;
    [earliest, latest] = [Math.max(earliest, start), start + unit - 1];
  }
  return new Date(latest + 1 + DELAY_MS);
}

/** After `erase`, a new user with the same id and email must not wait. Without its day, no change is found. */
export async function cancelRecoveryDelay(nonces: NonceStore, userId: string): Promise<void> {
  const latest = Date.now() + HOUR;
  for (let day = latest - (latest % DAY); day + DAY > Date.now() - DELAY_MS; day -= DAY)
    await nonces.refund(factOf({ id: userId, email: '' }, DAY, day));
}

/** The day's fact leaves the email out, because `erase` does not know it. */
function factOf(owner: Owner, unit: number, start: number): string {
  return FACTS.emailWasChanged(owner.id, unit === DAY ? '' : emailHashOf(owner), unit, start);
}
