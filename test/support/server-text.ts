import { MAILS } from '../../src/features/list.js';
import { PHRASES } from '../../src/features/mail/phrases.js';
import { PAGE_TEXT } from '../../src/features/pages/page-text.js';
import { LANGUAGE_CODES } from '../../src/core/options/language.js';

/** All text that the server writes, by language. */
export const BUILT_IN_TEXT = Object.fromEntries(
  LANGUAGE_CODES.map((code) => [
    code,
    {
      defaultLabel: PHRASES[code].defaultLabel,
      unknownProvider: PHRASES[code].unknownProvider,
      pages: PAGE_TEXT[code],
      mails: Object.fromEntries(
        Object.values(MAILS).map(({ kind, wording }) => [kind, wording[code]]),
      ),
    },
  ]),
);
