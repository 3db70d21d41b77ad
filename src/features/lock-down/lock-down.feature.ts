import type { Feature } from '../../nest/module/feature.js';
import type { MailStatic } from '../mail/mail.options.js';
import { noticeOn } from '../mail/notice.service.js';
import type { SessionListStatic } from '../session-list/session-list.options.js';
import { LockDownController } from './lock-down.controller.js';
import { LOCK_DOWN_MAILS } from './mails.js';

/** `POST /lock-down`, which has no option of its own. `hasLockDownRoute` says which others turn it on. */
export const lockDownFeature = {
  parts({ sessionRoutes, mailer, authGuards }: MailStatic & SessionListStatic) {
    // With `authGuards`, the settings may turn out to have `sessionFromLogin`.
    if (!sessionRoutes && !mailer && authGuards.length === 0) return undefined;
    return {
      controllers: [LockDownController],
      providers: mailer && [noticeOn('passkey.locked_down', LOCK_DOWN_MAILS.account_locked_down)],
    };
  },
} satisfies Feature;
