const TIME = 'Time: {time}';
const DETAILS = `Passkey provider: {provider}\n${TIME}`;
const NOT_YOU =
  'If this was not you, sign in to {site} now. Remove every passkey that you do not know, end your other sessions, and replace your recovery codes and your password, if you have them. If you cannot sign in, recover your account or contact us.\n\nThe safest way is to lock your account down. Choose “Something looks wrong?” on this page:\n{manageUrl}';
const CHECK_PASSKEYS = 'You can check your passkeys on this page:\n{manageUrl}';

/** The text that the server writes. The elements have their own, in `browser/languages/`. */
export const en = {
  /** What a mail calls a passkey that has no name of its own. */
  defaultLabel: 'Passkey',
  /** What a notice says in place of a provider that the module does not know. */
  unknownProvider: 'unknown',
  pages: {
    signUpTitle: 'Create your account',
    loginTitle: 'Sign in',
    verifyTitle: 'Confirm it is you',
    enrollTitle: 'Create your passkey',
    recoverTitle: 'Lost your passkey?',
    accountTitle: 'Sign-in and security',
    signedInAs: 'Signed in as {email}',
    backToSite: 'Back to {site}',
    manageTitle: 'Your passkeys',
    manageIntro:
      'A passkey signs you in with your fingerprint, face or screen lock. A synced one works on all devices that share its password manager.',
    codesTitle: 'Recovery codes',
    codesIntro: 'If you lose your passkeys, a recovery code lets you create a new one.',
    sessionsTitle: 'Where you are signed in',
    sessionsIntro: 'End any session that you do not recognize.',
    lockDownTitle: 'Something looks wrong?',
    lockDownIntro: 'If someone else may have got into your account, lock it down.',
    notLoaded: 'This page has not finished loading. If nothing happens, load it again.',
    needsScript: 'Passkeys need JavaScript. Turn it on, and load this page again.',
  },
  /**
   * A blank line starts a new paragraph. The paragraph `{link}` becomes a button with the text of `action`. A
   * paragraph with `{manageUrl}` or `{loginUrl}` is left out if there is no such page.
   */
  mails: {
    sign_up: {
      subject: 'Finish creating your {site} account',
      body: 'Open this link to create a passkey for {email}. You will then sign in to {site} with your fingerprint, face or screen lock.\n\n{link}\n\nThe link works once, within {duration}. If you did not ask for it, ignore this mail, and no account will be created.',
      action: 'Create your passkey',
    },
    account_exists: {
      subject: 'You already have an account at {site}',
      body: 'Hello,\n\nSomeone tried to sign up at {site} with {email}, but this address already has an account. Nothing has changed.\n\nIf that was you, sign in instead. If it was not, you can ignore this mail.\n\nYou can sign in here:\n{loginUrl}',
    },
    recovery: {
      subject: 'Get back into your {site} account',
      body: 'Hello,\n\nOpen this link to create a new passkey for {site}. That signs you out everywhere else, disables your other passkeys, and cancels any recovery codes.\n\n{link}\n\nThe link works once, within {duration}. Do not pass it on. If you did not ask for it, ignore this mail, and nothing will change.',
      action: 'Create a new passkey',
    },
    passkey_added: {
      subject: 'A passkey was added to your {site} account',
      body: `Hello,\n\nA passkey was added to your account.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_enabled: {
      subject: 'A passkey of your {site} account was enabled again',
      body: `Hello,\n\nA disabled passkey of your account was enabled again.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_removed: {
      subject: 'A passkey was removed from your {site} account',
      body: `Hello,\n\nA passkey was removed from your account.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    passkey_cloned: {
      subject: 'A passkey of your {site} account was disabled',
      body: `Hello,\n\nOne of your passkeys may have been copied, so we have disabled it.\n\n${DETAILS}\n\nSign in to {site} with another passkey and replace it. If you have no other, recover your account or contact us.\n\n${CHECK_PASSKEYS}`,
    },
    recovery_codes_created: {
      subject: 'New recovery codes for your {site} account',
      body: `Hello,\n\nNew recovery codes were created for your account. Any earlier codes no longer work.\n\n${TIME}\n\n${NOT_YOU}`,
    },
    account_recovered: {
      subject: 'Your {site} account was recovered',
      body: `Hello,\n\nYour account was recovered with a new passkey, and signed out everywhere else.\n\n${DETAILS}\n\n${NOT_YOU}`,
    },
    account_locked_down: {
      subject: 'Your {site} account was locked down',
      body: `Hello,\n\nYour account was locked down. All sessions have ended, any recovery codes are cancelled, and only one passkey is still enabled.\n\n${DETAILS}\n\nIf you have a password, change it. If this was not you, recover your account now or contact us.\n\n${CHECK_PASSKEYS}`,
    },
  },
};

/** Exactly the keys of the English text. A translation that lacks one, or has another, does not compile. */
export type ServerText = typeof en;
