import { RefusalRedirector } from '../../nest/guard/access-checker.js';
import type { Feature } from '../../nest/module/feature.js';
import type { SignUpStatic } from '../sign-up/sign-up.options.js';
import { LoginPageRedirector } from './login-page-redirector.js';
import {
  EnrollPageController,
  PagesController,
  RecoverPageController,
  SignUpPageController,
} from './pages.controller.js';
import { checkPagesOptions, PAGES_READERS } from './pages.options.js';

/** The option `pages`. */
export const pagesFeature = {
  staticReaders: PAGES_READERS,
  check: checkPagesOptions,
  parts({ pages, signUp, recovery }: SignUpStatic) {
    if (!pages) return undefined;
    if (pages.enrollOnly) return { controllers: [EnrollPageController] };
    return {
      controllers: [
        PagesController,
        ...(signUp ? [SignUpPageController] : []),
        ...(recovery.email || recovery.codes ? [RecoverPageController] : []),
      ],
      providers: [{ provide: RefusalRedirector, useClass: LoginPageRedirector }],
    };
  },
} satisfies Feature;
