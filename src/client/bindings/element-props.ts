import type { PasskeyClient } from '../client.js';
import type { PasskeyText } from '../elements/text.js';

/** The properties and attributes that every element takes. */
interface CommonProps {
  /** The client that the element uses. Unless you use cookie mode, give all elements the same one. */
  client?: PasskeyClient;
  /** Replaces the element's text. A string must hold JSON. */
  text?: PasskeyText | string;
  /** The address of the module's routes, for an element that has no `client`. */
  'base-url'?: string;
  /** The address of your login page. The element links to it where that helps. */
  'login-url'?: string;
  /** The address of your sign-up page. */
  'signup-url'?: string;
  /** The address of your recovery page. */
  'recover-url'?: string;
}

interface LeavingProps extends CommonProps {
  /** The address to load at the end. It must have the same origin as the page. */
  'return-to'?: string;
}

interface NewPasskeyProps extends LeavingProps {
  /** Offers recovery codes to a user who has none left. */
  'offer-codes'?: boolean;
}

interface NoLoginProps {
  /** Keeps the element from signing the user in. */
  'no-login'?: boolean;
}

interface AccountProps extends CommonProps {
  /** The email of the user whom the page is for. If someone else is signed in, an action reloads the page. */
  account?: string;
}

interface LoginProps extends LeavingProps, AccountProps {
  /** Shows a "Keep me signed in" checkbox. */
  remember?: boolean;
  /** The address of your app's own login page, such as one with a password. The element links to it. */
  'own-login-url'?: string;
  /** Gets a proof instead of a token. */
  verify?: boolean;
  /** With `verify`, has the user add a passkey first. It is for a user who has none. */
  'add-first'?: boolean;
  /** With `verify`, shows a "Trust this device" checkbox. */
  'trust-device'?: boolean;
  /** The email of the user whose passkeys the browser should offer. */
  email?: string;
  /** Requires a PIN or biometrics. */
  'user-verification'?: 'required';
  /** Offers to add a passkey on this device after a login with the passkey of another one. */
  'offer-passkey'?: boolean;
}

interface RecoverProps extends NewPasskeyProps {
  /** The ways of recovery to offer. The default is `email`. */
  methods?: 'email' | 'code' | 'email code';
  /** After a recovery by code, offers to delete the lost passkey, and with `offer-codes` to replace the codes. */
  'offer-clean-up'?: boolean;
}

interface OfferProps extends LeavingProps {
  /** How the user has just signed in. */
  reason?: 'password' | 'other-device';
}

interface ManagerProps extends AccountProps {
  /** Asks for another passkey before the last enabled one can go. */
  'keep-last'?: boolean;
}

interface LockDownProps extends AccountProps {
  /** The address at which the user can change their email. With it, the element shows that email. */
  'email-url'?: string;
}

interface LogoutProps extends LeavingProps {
  /** Lets the browser stay a trusted device. */
  'keep-device'?: boolean;
}

/** The properties and attributes of each element, by its tag name. */
export interface PasskeyElementProps {
  'passkey-signup': NewPasskeyProps;
  'passkey-login': LoginProps;
  'passkey-enroll': NewPasskeyProps & NoLoginProps;
  'passkey-recover': RecoverProps;
  'passkey-offer': OfferProps;
  'passkey-manager': ManagerProps;
  'passkey-recovery-codes': AccountProps;
  'passkey-sessions': AccountProps;
  'passkey-lock-down': LockDownProps;
  'passkey-email': AccountProps;
  'passkey-confirm-email': LeavingProps & NoLoginProps;
  'passkey-delete-account': LeavingProps & AccountProps;
  'passkey-logout': LogoutProps;
}
