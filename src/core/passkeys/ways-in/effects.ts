import type { LinkKind } from '../../../storage/nonce-facts.js';

/** What an event does to each of the four ways into an account. What is not named stays as it is. */
interface Effect {
  passkeys?: 'disable' | 'delete';
  /** Tokens, proofs and trusted devices, wherever they are kept. */
  sessions?: 'end';
  codes?: 'end';
  /** The kinds of link that end, if they were issued before the event. */
  links?: LinkKind[];
}

const ALL_LINKS: LinkKind[] = ['enrollment', 'recovery'];

const EFFECTS = {
  // The recovery itself spends the one code that was used.
  recoveryByCode: { sessions: 'end', links: ALL_LINKS },
  // Whoever made the passkeys and the codes may have taken the address before its owner came.
  recoveryByMail: { passkeys: 'disable', sessions: 'end', codes: 'end', links: ALL_LINKS },
  lockDown: { passkeys: 'disable', sessions: 'end', codes: 'end', links: ALL_LINKS },
  // If this ended the mailed recovery links, an intruder could call it in a loop to keep the owner out. A
  // token that was issued for a code still ends, with its code.
  lockDownByUser: { passkeys: 'disable', sessions: 'end', codes: 'end', links: ['enrollment'] },
  // A session ends with its passkey, here and in `lastPasskeyDeleted`.
  erase: { passkeys: 'delete', codes: 'end', links: ALL_LINKS },
  revokeEnrollments: { links: ALL_LINKS },
  // A link is also bound to the address. But that alone would let it work again once the address is changed back.
  emailChanged: { links: ALL_LINKS },
  // While a user has no passkey, a password is enough to add one and make codes with it. Such codes must not
  // outlive that passkey, nor open the account once its owner has added their own.
  lastPasskeyDeleted: { codes: 'end' },
  firstPasskeyAdded: { codes: 'end' },
} satisfies Record<string, Effect>;

export type AccountEvent = keyof typeof EFFECTS;

export function effectOf(event: AccountEvent): Effect {
  return EFFECTS[event];
}
