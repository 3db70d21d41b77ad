import { classOrValue } from '../../nest/module/app-classes.js';
import type { Feature } from '../../nest/module/feature.js';
import { noticeOn } from '../mail/notice.service.js';
import { DeleteAccountController } from './delete-account.controller.js';
import {
  checkDeleteAccountOptions,
  DELETE_ACCOUNT_CLASS,
  DELETE_ACCOUNT_READERS,
  type DeleteAccountStatic,
} from './delete-account.options.js';
import { DELETE_ACCOUNT_MAILS } from './mails.js';

/** The option `deleteAccount`. */
export const deleteAccountFeature = {
  staticReaders: DELETE_ACCOUNT_READERS,
  check: checkDeleteAccountOptions,
  parts({ deleteAccount, mailer }: DeleteAccountStatic) {
    if (!deleteAccount) return undefined;
    const appClass = deleteAccount === true ? undefined : deleteAccount;
    return {
      controllers: [DeleteAccountController],
      providers: [
        classOrValue(DELETE_ACCOUNT_CLASS, appClass),
        ...(mailer
          ? [noticeOn('passkey.account_deleted', DELETE_ACCOUNT_MAILS.account_deleted)]
          : []),
      ],
      appClasses: [appClass],
    };
  },
} satisfies Feature;
