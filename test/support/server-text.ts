import { LOCK_DOWN_MAILS } from '../../src/features/lock-down/mails.js';
import { NOTICE_MAILS } from '../../src/features/mail/mails.js';
import { PHRASES } from '../../src/features/mail/phrases.js';
import { PAGE_TEXT } from '../../src/features/pages/page-text.js';
import { RECOVERY_MAILS } from '../../src/features/recovery/mails.js';
import { SIGN_UP_MAILS } from '../../src/features/sign-up/mails.js';
import { LANGUAGE_CODES } from '../../src/core/options/language.js';

const MAILS = Object.values({
  ...SIGN_UP_MAILS,
  ...RECOVERY_MAILS,
  ...LOCK_DOWN_MAILS,
  ...NOTICE_MAILS,
});

/** All text that the server writes, by language. */
export const BUILT_IN_TEXT = Object.fromEntries(
  LANGUAGE_CODES.map((code) => [
    code,
    {
      defaultLabel: PHRASES[code].defaultLabel,
      unknownProvider: PHRASES[code].unknownProvider,
      pages: PAGE_TEXT[code],
      mails: Object.fromEntries(MAILS.map(({ kind, wording }) => [kind, wording[code]])),
    },
  ]),
);
