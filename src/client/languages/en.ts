import type { PasskeyClientErrorCode } from '../errors.js';

const LABELS = {
  // Signing in, and managing passkeys.
  email: 'Email (optional)',
  remember: 'Keep me signed in',
  trustDevice: 'Trust this device',
  signIn: 'Sign in with a passkey',
  verify: 'Continue with your passkey',
  signedIn: 'You are signed in.',
  add: 'Add a passkey',
  addAnother: 'Add another passkey',
  none: 'You have no passkeys yet.',
  retry: 'Try again',
  synced: 'Synced',
  deviceBound: 'Device-bound',
  securityKey: 'Security key',
  phone: 'Phone or tablet',
  usedThisSession: 'Used for this session',
  addedOn: 'Added {date}',
  lastUsed: 'Last used {date}',
  neverUsed: 'Never used',
  isDisabled: 'Disabled',
  defaultLabel: 'Passkey',
  label: 'Passkey name',
  rename: 'Rename',
  save: 'Save',
  cancel: 'Cancel',
  enable: 'Enable',
  disable: 'Disable',
  delete: 'Delete',
  confirmDelete: 'Delete “{label}”? It will no longer sign you in.',
  confirmDisable: 'Disable “{label}”?',
  isLast: 'It is your only enabled passkey, so you may need help to get back in.',
  isCurrent: 'This session used it, so you may have to sign in again.',
  added: 'Passkey added.',
  saved: 'Saved.',
  deleted: 'Passkey deleted.',

  // Links between the pages.
  noAccount: 'New here? Create an account',
  haveAccount: 'Already have an account? Sign in',
  lostPasskey: 'Lost your passkey?',
  backToLogin: 'Back to sign-in',
  goToLogin: 'Go to sign-in',
  goToRecovery: 'Recover your account',
  continue: 'Continue',

  // Sign-up.
  signUpIntro:
    'No password needed. You will sign in with a passkey: your fingerprint, face or screen lock.',
  accountEmail: 'Email',
  accountName: 'Name (optional)',
  emailInvalid: 'Enter your full email address, such as user@example.com.',
  createAccount: 'Create account',
  whatIsPasskey: 'What is a passkey?',
  aboutPasskeys:
    'A passkey is a digital key that your device or password manager keeps for you. You unlock it as you unlock your device. Your fingerprint or face is never sent to us.',

  // After a mail was asked for.
  checkMail: 'Check your email',
  signUpMailSent: 'To continue, open the link that we sent to',
  recoveryMailSent: 'If this address has an account, we sent it a link:',
  noMail: 'It can take a minute to arrive. Look in your spam folder too.',
  sendAgain: 'Send again',
  sentAgain: 'We have asked for another email. If none comes, use the last link that you got.',
  changeEmail: 'Use a different address',

  // The page that a link leads to.
  enrollIntro: 'This passkey will sign you in to the account',
  enrollWarning:
    'If this is not your account, close this page. Otherwise, your device will ask for your fingerprint, face or screen lock.',
  createPasskey: 'Create a passkey',
  notCreated: 'No passkey was created. Try again when you are ready.',
  passkeyCreated: 'Your passkey is ready',
  passkeyReady: 'You can now use it to sign in.',
  loginRefused: 'We could not sign you in with it just now.',
  linkExpired: 'This link no longer works',
  linkExpiredHelp:
    'It has expired or has been used. If you already created your passkey, sign in. Otherwise, ask for a new link.',
  linkMissing: 'Open your link again',
  linkMissingHelp:
    'This page needs the whole link that you were sent. Open that link again, or ask for a new one.',
  signUpAgain: 'Start sign-up again',
  alreadySignedUp: 'You already have an account',

  // Recovery.
  recoverByMailIntro:
    'We will send you a link to create a new passkey. Once you have created it, your old passkeys and recovery codes stop working.',
  recoverByCodeIntro:
    'Enter one of the recovery codes that you saved. You will create a new passkey, and be signed out everywhere else. Afterwards, delete the passkey that you lost.',
  sendLink: 'Send me a link',
  recoveryCode: 'Recovery code',
  createNewPasskey: 'Create a new passkey',
  useCodeInstead: 'Use a recovery code instead',
  useLinkInstead: 'Get a link by email instead',

  // Recovery codes.
  offerCodes:
    'One more step keeps you from being locked out. Recovery codes let you back in if you ever lose your passkey.',
  createCodes: 'Create recovery codes',
  skip: 'Not now',
  saveCodes: 'Save your recovery codes',
  keepCodes:
    'Each code works once. Keep them somewhere safe, away from this device. You will not see them again.',
  copy: 'Copy',
  codesCopied: 'Codes copied.',
  copyFailed: 'The browser did not allow that. Select the codes, and copy them yourself.',
  download: 'Download',
  codesFileName: '{site}-recovery-codes.txt',
  codesFileHeading: 'Recovery codes for {site}. Each code works once.',
  codesSaved: 'I have saved them',
  codesLeft: 'Unused codes: {count}',
  noCodes: 'You have no recovery codes.',
  replaceCodes: 'Create new codes',
  confirmReplaceCodes: 'Replace your codes? The ones that you have now will stop working.',
  replace: 'Replace',

  // The offer to add a passkey after a login.
  offerTitle: 'Sign in faster next time',
  offerAfterPassword:
    'Add a passkey, and sign in with your fingerprint, face or screen lock instead of your password.',
  offerAfterOtherDevice:
    'You signed in with a passkey from another device. Add one here, and you will not need that device next time.',
  offerAlreadyAdded: 'This device already has a passkey for your account.',
  offerWarning:
    'Add a passkey only on a device of your own. Anyone who can unlock it can sign in as you.',

  // Sessions.
  noSessions: 'You have no passkey sessions.',
  browserOnSystem: '{browser} on {system}',
  unknownDevice: 'Unknown device',
  thisDevice: 'This device',
  trustedDevice: 'Trusted device',
  signedInSince: 'Signed in {date}',
  trustedSince: 'Trusted since {date}',
  ipAddress: 'IP address {ip}',
  endSession: 'End session',
  sessionEnded: 'Session ended.',
  endTrust: 'Stop trusting',
  trustEnded: 'That device is no longer trusted.',
  olderSessions:
    'There are older sessions that this list does not show. Ending all other sessions ends them too.',
  endOtherSessions: 'End all other sessions',
  otherSessionsEnded: 'All other sessions ended.',
  signOut: 'Sign out',
  signedOut: 'You are signed out.',

  // Errors that have no code of their own.
  failed: 'Something went wrong. Please try again.',
  refused: 'This is not allowed for this account or passkey.',
  nameInvalid: 'That name cannot be used. Enter another, or a shorter one.',
};

/** An app's own `PasskeyLanguage` may lack these keys, so that a new text does not break its build. */
const OPTIONAL_LABELS = {
  // Locking an account down.
  lockDown: 'Lock down my account',
  lockDownEffects: 'If you go on, this will happen:',
  lockDownPasskeys: 'All your passkeys will be disabled, except the one that you keep.',
  lockDownSessions: 'All passkey sessions will end, this one too, and no device will stay trusted.',
  lockDownCodes: 'Any recovery codes will stop working.',
  lockDownLeaves: 'Your email address and any password will stay as they are.',
  chooseKeptPasskey: 'Choose the passkey to keep. You will confirm with it.',
  confirmLockDown: 'Lock down now',
  lockedDown: 'Your account is locked down. Here is what to do next.',
  probablyLockedDown:
    'Your account is probably locked down, but the server did not confirm it. After you sign in, check that your other passkeys are disabled.',
  nextSignIn: 'Sign in again with the passkey that you kept.',
  nextPassword: 'If you also have a password, change it.',
  nextPasskeys: 'Check your passkeys. Enable those that you still have, and delete the others.',
  nextCodes: 'If you use recovery codes, create new ones.',

  // What is left to do after a recovery by code, or after a passkey was deleted.
  deleteLostTitle: 'Delete your lost passkey',
  deleteLostIntro:
    'Your new passkey is ready. Until you delete an old one, whoever has it may be able to sign in.',
  newCodesTitle: 'Replace your recovery codes',
  offerNewCodes:
    'Anyone who had one of your passkeys may know your recovery codes. Create new ones, and the old ones stop working.',

  // A page that needs a passkey, for a user who has none.
  passkeyNeeded: 'To continue, your account needs a passkey.',
  useNewPasskey: 'Use it once now, and you can continue.',

  // The page that a link leads to.
  otherBrowserTitle: 'Open this link in your browser',
  otherBrowserHelp:
    'Passkeys may not work in this window. Copy the link, and paste it into a browser such as Safari or Chrome. Do not pass it on to anyone.',
  copyLink: 'Copy link',
  linkCopied: 'Link copied.',
  useOtherBrowser: 'Use another browser',
  recoveryDisablesOthers:
    'Creating it disables your other passkeys, cancels your recovery codes and signs you out everywhere else.',

  // Signing in and out.
  ownLogin: 'Sign in another way',
  signingOut: 'Signing out…',
  notSignedOut:
    'The server has not confirmed the sign-out, so you may still be signed in. Sign out again before you leave this device.',

  // Changing the email.
  editEmail: 'Change email address',
  newEmail: 'New email address',
  sameEmail: 'This is already your email address.',
  emailChangeSent: 'Nothing has changed yet. To finish, open the link that we sent to',
  useOtherPasskey: 'Use another passkey',
  confirmEmailIntro:
    'Your account will use the address to which we sent this link. You may have to sign in first.',
  confirmEmail: 'Confirm new address',
  emailChanged: 'Your email address has changed',
  emailChangedHelp: 'From now on, your account uses this address:',
  signInThenOpenLink: 'Sign in first, and then open the link again.',
  lockDownEmail: 'Your email address is {email}. If that is wrong, change it after the lock-down.',
  nextEmail: 'If {email} is not your email address, change it.',
  email_link_invalid:
    'This link has expired, has been used, or is for another account than the one that is signed in. You can ask for a new one on your account page.',
  passkey_too_new:
    'This passkey is too new for that. Use an older one, or wait until it is three days old.',
  passkeys_elsewhere:
    'Your account also has a passkey for another of our sites. Delete or disable it there first.',

  // Deleting the account.
  deleteAccount: 'Delete my account',
  confirmDeleteAccount: 'Delete the account {email}?',
  deleteAccountEffects:
    'You will be signed out everywhere, and your passkeys will stop working. This cannot be undone.',
  deleteAccountNow: 'Delete account now',
  accountDeleted: 'Your account has been deleted.',
  probablyDeleted: 'Your account is probably deleted, but the server did not confirm it.',
  removeOldPasskey:
    'If your device or password manager still shows a passkey for it, you can remove that passkey.',

  // The code in the sign-up mail.
  signUpCodeIntro: 'Or, to create your passkey on this device, enter the code from that email.',
  signUpCode: 'Code from the email',
  sign_up_code_invalid:
    'That code is wrong, or no longer works. Check it, or ask for another email.',

  // An answer that was lost, and a failure of the device.
  mayBeRecovered:
    'Your new passkey may have been saved before the connection failed. Try to sign in with it before you use another code.',
  codesUnsaved:
    'New codes may have been created that you have not saved. Any older ones would no longer work. To be safe, create new codes.',
  authenticator_failed:
    'Your device or password manager reported a problem. Unlock it and try again, or use another one.',
};

const ERRORS = {
  cancelled: 'No passkey was used. Try again when you are ready.',
  already_registered:
    'This device already has a passkey for your account. Use another device or a security key.',
  passkey_not_found: 'This passkey has already been deleted. Try again to see the current list.',
  unsupported: 'This browser or device cannot use passkeys here. Try another one.',
  wrong_domain: 'Passkeys are not set up for this address.',
  network: 'The server cannot be reached. Check your connection and try again.',
  challenge_expired: 'That took too long. Please try again.',
  unknown_credential: 'This passkey has been removed. Use another, or sign in another way.',
  credential_not_allowed: 'This passkey cannot be used here. Use another, or sign in another way.',
  passkey_disabled: 'This passkey is disabled.',
  counter_regressed:
    'This passkey may have been copied, so it was refused. Use another, or sign in another way.',
  passkey_required: 'This needs one of your passkeys, and none is enabled.',
  user_not_verified: 'This needs a PIN, fingerprint or face check.',
  unauthenticated: 'Your session has ended. Please sign in again.',
  user_inactive: 'This account is not active.',
  too_many_passkeys: 'You have as many passkeys as are allowed. Delete one first.',
  account_exists: 'This email already has an account.',
  last_passkey:
    'This is your only enabled passkey, and you need it to sign in. Add another one first.',
  recovery_code_invalid:
    'That code does not match this email, or it has been used. Check both, or try another code.',
  recovery_codes_changed:
    'Your recovery codes have changed since this page was opened, so nothing was replaced. New codes would cancel the current ones.',
  rate_limited: 'Too many attempts. Wait a minute and try again.',
  validation_failed: 'Check what you entered, and try again.',
} satisfies Partial<Record<PasskeyClientErrorCode, string>>;

/** Exactly the keys of the English text. A translation that lacks one, or has another, does not compile. */
export type Translation = typeof LABELS & typeof OPTIONAL_LABELS & typeof ERRORS;

/**
 * All the text of the elements and errors, in one language. An error code that users can do nothing about has
 * no message of its own.
 *
 * @example
 * ```ts
 * const message = de[error.code] ?? de.failed;
 * ```
 */
export type PasskeyLanguage = typeof LABELS &
  typeof ERRORS &
  Partial<typeof OPTIONAL_LABELS & Record<PasskeyClientErrorCode, string>>;

/** The text of the elements and errors in English. */
export const en: PasskeyLanguage = { ...LABELS, ...OPTIONAL_LABELS, ...ERRORS };
