import type { Feature } from '../../nest/module/feature.js';
import { MAIL_REQUEST_PROVIDERS } from '../mail/mail-request-handler.js';
import { noticeOn } from '../mail/notice.service.js';
import { RECOVERY_MAILS } from './mails.js';
import { RecoveryCodeService } from './recovery-code.service.js';
import { RecoveryByMailController, RecoveryCodesController } from './recovery.controllers.js';
import { checkRecoveryOptions, RECOVERY_READERS, type RecoveryStatic } from './recovery.options.js';
import { RecoveryService } from './recovery.service.js';

const NOTICES = [
  noticeOn('passkey.recovered', RECOVERY_MAILS.account_recovered),
  noticeOn('passkey.recovery_codes_created', RECOVERY_MAILS.recovery_codes_created),
];

/** The option `recovery`. */
export const recoveryFeature = {
  staticReaders: RECOVERY_READERS,
  check: checkRecoveryOptions,
  needs: ({ recovery: { email, codes }, authGuards }: RecoveryStatic) => ({
    recoveryCodes: codes,
    // Codes alone are no way back, since they end with the last passkey.
    lastPasskey: codes && !email && authGuards.length === 0,
  }),
  parts({ recovery: { email, codes }, mailer }: RecoveryStatic) {
    if (!email && !codes) return undefined;
    const byMail = email && mailer;
    return {
      controllers: [
        ...(byMail ? [RecoveryByMailController] : []),
        ...(codes ? [RecoveryCodesController] : []),
      ],
      registrantFinders: [RecoveryService],
      providers: [
        RecoveryCodeService,
        ...(byMail ? MAIL_REQUEST_PROVIDERS : []),
        ...(mailer ? NOTICES : []),
      ],
    };
  },
} satisfies Feature;
