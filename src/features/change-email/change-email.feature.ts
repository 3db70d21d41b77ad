import { OtherUserData } from '../../core/passkeys/ways-in/other-user-data.js';
import { classOrValue } from '../../nest/module/app-classes.js';
import type { Feature } from '../../nest/module/feature.js';
import { requireLinkPage } from '../mail/link-pages.js';
import { noticeOn } from '../mail/notice.service.js';
import { hasAllPages } from '../pages/pages.options.js';
import { ChangeEmailController, ConfirmEmailPageController } from './change-email.controllers.js';
import {
  CHANGE_EMAIL_CLASS,
  CHANGE_EMAIL_READERS,
  CHANGE_EMAIL_SETTING_READERS,
  checkChangeEmailOptions,
  type ChangeEmailStatic,
} from './change-email.options.js';
import { ChangeEmailService } from './change-email.service.js';
import { CHANGE_EMAIL_MAILS } from './mails.js';
import { cancelRecoveryDelay } from './recovery-delay.js';

/** Nothing injects this provider. It exists so that Nest calls its factory at start-up. */
const CANCEL_DELAY_AT_ERASE = {
  provide: cancelRecoveryDelay,
  inject: [OtherUserData],
  useFactory(userData: OtherUserData) {
    userData.add({ erase: (userId, { nonces }) => cancelRecoveryDelay(nonces, userId) });
  },
};

/** The option `changeEmail`. */
export const changeEmailFeature = {
  staticReaders: CHANGE_EMAIL_READERS,
  settingReaders: CHANGE_EMAIL_SETTING_READERS,
  check: checkChangeEmailOptions,
  needs: ({ changeEmail }: ChangeEmailStatic) => ({ newEmails: !!changeEmail }),
  parts({ changeEmail, mailer, pages }: ChangeEmailStatic) {
    if (!changeEmail || !mailer) return undefined;
    const appClass = changeEmail === true ? undefined : changeEmail;
    return {
      controllers: [
        ChangeEmailController,
        ...(hasAllPages(pages) ? [ConfirmEmailPageController] : []),
      ],
      providers: [
        ChangeEmailService,
        classOrValue(CHANGE_EMAIL_CLASS, appClass),
        CANCEL_DELAY_AT_ERASE,
        requireLinkPage('confirmEmailUrl'),
        noticeOn('passkey.email_change_requested', CHANGE_EMAIL_MAILS.email_change_requested),
        noticeOn('passkey.email_changed', CHANGE_EMAIL_MAILS.email_changed),
      ],
      appClasses: [appClass],
    };
  },
} satisfies Feature;
