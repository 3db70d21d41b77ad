import { classOrValue } from '../../nest/module/app-classes.js';
import type { Feature } from '../../nest/module/feature.js';
import { MAIL_REQUEST_PROVIDERS } from '../mail/mail-request-handler.js';
import type { SignUpCodeStatic } from '../sign-up-code/sign-up-code.options.js';
import { SignUpFieldChecker } from './sign-up-fields.js';
import { SignUpByMailController, UnverifiedSignUpController } from './sign-up.controllers.js';
import {
  checkSignUpOptions,
  SIGN_UP_CLASS,
  SIGN_UP_READERS,
  type SignUpStatic,
} from './sign-up.options.js';
import { SignUpService } from './sign-up.service.js';

/** The option `signUp`. */
export const signUpFeature = {
  staticReaders: SIGN_UP_READERS,
  check: checkSignUpOptions,
  // A user who signed up with a passkey has no password.
  needs: ({ signUp }: SignUpStatic) =>
    signUp
      ? { lastPasskey: true, newUsers: signUp === true ? 'by the storage' : 'by the app' }
      : {},
  parts({ signUp, signUpCode, mailer }: SignUpCodeStatic) {
    if (!signUp) return undefined;
    const appClass = signUp === true ? undefined : signUp;
    return {
      // With a code, that feature has the route.
      controllers: signUpCode ? [] : [mailer ? SignUpByMailController : UnverifiedSignUpController],
      registrantFinders: [SignUpService],
      providers: [
        SignUpFieldChecker,
        classOrValue(SIGN_UP_CLASS, appClass),
        ...(mailer ? MAIL_REQUEST_PROVIDERS : []),
      ],
      appClasses: [appClass],
    };
  },
} satisfies Feature;
