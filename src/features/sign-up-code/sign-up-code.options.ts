import {
  flag,
  invalid,
  withDefault,
  type ReadersOf,
  type Resolved,
} from '../../core/options/readers.js';
import type { SignUpStatic } from '../sign-up/sign-up.options.js';

export interface SignUpCodeStructureOptions {
  /**
   * Puts a code in the sign-up mail, beside the link. With it, a person who reads the mail on another device, or signs up
   * in a native app, gets the passkey where they started. It needs `signUp` and a `mailer`.
   * @default false
   */
  signUpCode?: boolean;
}

export const SIGN_UP_CODE_READERS = {
  signUpCode: withDefault(flag, false),
} satisfies ReadersOf<SignUpCodeStructureOptions>;

export type SignUpCodeStatic = SignUpStatic & Resolved<typeof SIGN_UP_CODE_READERS>;

export function checkSignUpCodeOptions({ signUpCode, signUp, mailer }: SignUpCodeStatic): void {
  if (signUpCode && !(signUp && mailer)) invalid('signUpCode', 'needs signUp and a mailer');
}
