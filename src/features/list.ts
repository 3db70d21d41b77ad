import { changeEmailFeature } from './change-email/change-email.feature.js';
import type {
  ChangeEmailOptions,
  ChangeEmailStructureOptions,
} from './change-email/change-email.options.js';
import { CHANGE_EMAIL_MAILS } from './change-email/mails.js';
import { deleteAccountFeature } from './delete-account/delete-account.feature.js';
import type { DeleteAccountStructureOptions } from './delete-account/delete-account.options.js';
import { DELETE_ACCOUNT_MAILS } from './delete-account/mails.js';
import { invitationsFeature } from './invitations/invitations.feature.js';
import { INVITATION_MAILS } from './invitations/mails.js';
import { lockDownFeature } from './lock-down/lock-down.feature.js';
import { LOCK_DOWN_MAILS } from './lock-down/mails.js';
import { mailFeature } from './mail/mail.feature.js';
import type { MailOptions, MailStructureOptions } from './mail/mail.options.js';
import { NOTICE_MAILS } from './mail/mails.js';
import { pagesFeature } from './pages/pages.feature.js';
import type { PagesStructureOptions } from './pages/pages.options.js';
import { passwordFeature } from './password/password.feature.js';
import type { PasswordOptions } from './password/password.options.js';
import { RECOVERY_MAILS } from './recovery/mails.js';
import { recoveryFeature } from './recovery/recovery.feature.js';
import type { RecoveryStructureOptions } from './recovery/recovery.options.js';
import { sessionListFeature } from './session-list/session-list.feature.js';
import type { SessionListStructureOptions } from './session-list/session-list.options.js';
import { signUpCodeFeature } from './sign-up-code/sign-up-code.feature.js';
import type { SignUpCodeStructureOptions } from './sign-up-code/sign-up-code.options.js';
import { SIGN_UP_MAILS } from './sign-up/mails.js';
import { signUpFeature } from './sign-up/sign-up.feature.js';
import type { SignUpStructureOptions } from './sign-up/sign-up.options.js';
import { socketsFeature } from './sockets/sockets.feature.js';
import { wellKnownFeature } from './well-known/well-known.feature.js';

// The list of features. Nothing else in `core/` or `nest/` imports one. Autofill, App Attest and the converters in
// `import/` are not here, because each is an entry point of its own.

/** Every kind of mail. The app can replace the wording of these. */
export const MAILS = {
  ...SIGN_UP_MAILS,
  ...RECOVERY_MAILS,
  ...INVITATION_MAILS,
  ...CHANGE_EMAIL_MAILS,
  ...DELETE_ACCOUNT_MAILS,
  ...LOCK_DOWN_MAILS,
  ...NOTICE_MAILS,
};

/** @internal */
export const FEATURES = [
  signUpFeature,
  signUpCodeFeature,
  recoveryFeature,
  invitationsFeature,
  changeEmailFeature,
  deleteAccountFeature,
  lockDownFeature,
  sessionListFeature,
  passwordFeature,
  pagesFeature,
  wellKnownFeature,
  mailFeature(MAILS),
  socketsFeature,
];

// The types of the features' options: first the static ones, and then the settings. If `read-options.ts` does not compile,
// a feature is in `FEATURES` without its types here, or the other way round.

export interface FeatureStructureOptions
  extends
    SignUpStructureOptions,
    SignUpCodeStructureOptions,
    RecoveryStructureOptions,
    ChangeEmailStructureOptions,
    DeleteAccountStructureOptions,
    SessionListStructureOptions,
    PagesStructureOptions,
    MailStructureOptions {}

export interface FeatureOptions<User extends object>
  extends PasswordOptions<User>, MailOptions<User>, ChangeEmailOptions {}

/**
 * Your own wording, for any part of any kind of mail. It is plain text, and may use the placeholders that
 * docs/guides/send-mail.md lists for its kind.
 *
 * @example
 * ```ts
 * const mailText: PasskeyMailText = { sign_up: { subject: 'Welcome to {site}' } };
 * ```
 */
export type PasskeyMailText = {
  [Kind in keyof typeof MAILS]?: Partial<(typeof MAILS)[Kind]['wording']['en']>;
};
