import type { Feature } from '../../nest/module/feature.js';
import { SignUpCodeController } from './sign-up-code.controller.js';
import {
  checkSignUpCodeOptions,
  SIGN_UP_CODE_READERS,
  type SignUpCodeStatic,
} from './sign-up-code.options.js';

/** The option `signUpCode`. */
export const signUpCodeFeature = {
  staticReaders: SIGN_UP_CODE_READERS,
  check: checkSignUpCodeOptions,
  parts: ({ signUpCode, signUp, mailer }: SignUpCodeStatic) =>
    signUpCode && signUp && mailer ? { controllers: [SignUpCodeController] } : undefined,
} satisfies Feature;
