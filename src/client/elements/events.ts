import type { LoginResult, PasskeyInfo, RegisterResult, VerifyResult } from '../types.js';

/**
 * The events that the elements dispatch, by name. They bubble, so you can also listen on the document.
 *
 * @example
 * ```ts
 * document.addEventListener('passkey-login', ({ detail }) => console.log(detail.user.id));
 * ```
 */
export interface PasskeyEventMap {
  /** The user has signed in. With the attribute `verify`, they have got a proof. */
  'passkey-login': CustomEvent<LoginResult | VerifyResult | (RegisterResult & LoginResult)>;
  /** The user has added, changed or deleted a passkey. */
  'passkey-change': CustomEvent<{ change: 'added' | 'saved' | 'deleted'; passkey: PasskeyInfo }>;
  /** The offer to add a passkey is over. It comes once for each offer, also if nothing was shown. */
  'passkey-offer-end': CustomEvent<{ outcome: 'added' | 'declined' | 'not-shown' }>;
  /** The user has signed out. */
  'passkey-logout': CustomEvent<null>;
  /** The user has locked their account down, which has also signed them out. */
  'passkey-lock-down': CustomEvent<null>;
  /** The user has confirmed their new email, which the account now has. */
  'passkey-email-change': CustomEvent<null>;
  /** The user has deleted their account, which has also signed them out. */
  'passkey-account-delete': CustomEvent<null>;
  /** An action has failed, usually with a `PasskeyClientError`. The element has already shown a message. */
  'passkey-error': CustomEvent<unknown>;
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- This merges with the DOM's interface.
  interface GlobalEventHandlersEventMap extends PasskeyEventMap {}
}
