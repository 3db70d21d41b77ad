import type { Provider } from '@nestjs/common';
import { PendingMails } from '../../nest/services/passkey-account.service.js';
import { classOrValue } from '../../nest/module/app-classes.js';
import type { Feature } from '../../nest/module/feature.js';
import { LinkPages } from './link-pages.js';
import { MailQueue } from './mail-queue.js';
import type { MailTemplate } from './mail-text.js';
import {
  checkMailOptions,
  MAIL_STATIC_READERS,
  mailSettingReaders,
  type MailStatic,
} from './mail.options.js';
import { MailService } from './mail.service.js';
import { MangledLinkMiddleware } from './mangled-link.middleware.js';
import { NoticeService } from './notice.service.js';
import { MAILER } from './passkey-mailer.js';
import { RecipientLimit } from './recipient-limit.js';

function providersFor(mailer: object): Provider[] {
  return [
    classOrValue(MAILER, mailer),
    MailQueue,
    { provide: PendingMails, useExisting: MailQueue },
    MailService,
    NoticeService,
    RecipientLimit,
  ];
}

/** The option `mailer`. `templates` are the mails of all features, whose wording the app may replace. */
export function mailFeature(templates: Record<string, MailTemplate>) {
  return {
    staticReaders: MAIL_STATIC_READERS,
    settingReaders: mailSettingReaders(Object.values(templates)),
    check: checkMailOptions,
    parts: ({ mailer }: MailStatic) => ({
      // An app without a mailer may mail the links of `enrollmentLink` itself.
      middleware: [MangledLinkMiddleware],
      appClasses: [mailer],
      providers: [LinkPages, ...(mailer ? providersFor(mailer) : [])],
    }),
  } satisfies Feature;
}
