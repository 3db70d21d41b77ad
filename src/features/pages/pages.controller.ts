import { Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { PasskeyService } from '../../nest/services/passkey.service.js';
import { RefusalRedirector } from '../../nest/guard/access-checker.js';
import { ANY_PASSKEY } from '../../nest/guard/passkey-requirement.js';
import { undefinedIfRefused } from '../../core/errors/passkey.error.js';
import {
  RequestAuthenticator,
  type AuthenticatedRequest,
} from '../../nest/guard/request-authenticator.js';
import { toSameSitePath, withReturnTo } from './pages.options.js';
import { queryOf } from '../../core/request/http-exchange.js';
import { namesOf } from '../../core/users/account.js';
import { BasePageController } from './base-page.controller.js';
import { manageContent } from './manage-content.js';
import { isOmitted } from '../../nest/routing/route-names.js';
import { SignedIn, type UserRequest } from '../../nest/routing/callers.js';
import { Route, type RouteRequest } from '../../nest/routing/route.decorator.js';

/** A signed-in user. Any other browser is sent to the login page. */
@Injectable()
class SignedInOrRedirected extends SignedIn {
  @Inject(RefusalRedirector) private readonly loginPage!: RefusalRedirector;

  override identify(context: ExecutionContext) {
    return super.identify(context).catch((error: unknown) => {
      throw this.loginPage.toRedirectIfPossible(error, context, ANY_PASSKEY);
    });
  }
}

const HTML = 'text/html';

/** The one page that an app with `pages.enrollOnly` has. */
@Injectable()
export class EnrollPageController extends BasePageController {
  /** The token is in the fragment of the address, which a browser never sends. So this spends nothing. */
  @Route('GET /ui/enroll', {
    summary: 'The page that a link with an enrollment token leads to',
    answer: HTML,
  })
  enroll(page: RouteRequest): Promise<string> {
    const { recovery, pages } = this.staticOptions;
    return this.renderElement(
      page,
      { name: 'enroll', title: 'enrollTitle', asksForTerms: true },
      {
        'offer-codes': recovery.codes,
        // A bearer token would be lost when the browser leaves this page.
        'no-login': !this.settings.cookie,
        ...(pages.enrollOnly && { 'login-url': pages.ownLogin }),
      },
    );
  }
}

/** The ready-made pages that every other app with the `pages` option has. */
@Injectable()
export class PagesController extends EnrollPageController {
  @Inject(PasskeyService) private readonly passkeys!: PasskeyService;
  @Inject(RequestAuthenticator) private readonly authenticator!: RequestAuthenticator;

  /**
   * If the guard sent a user here who is already signed in, the page only verifies a passkey, which they
   * may have to add first. Their session stays as it is.
   */
  @Route('GET /ui/login', { summary: 'The login page', answer: HTML })
  async login(page: RouteRequest): Promise<string> {
    const query = queryOf(page.request);
    const authenticated = query.has('verify')
      ? await this.authenticator.authenticateOnAppRoute(page.context).catch(undefinedIfRefused)
      : undefined;
    const isVerification = !!authenticated || !this.staticOptions.login;
    const addsFirst = !!authenticated && (await this.mustAddPasskey(authenticated));
    const { ownLogin, offerPasskey } = this.staticOptions.pages;
    const title = isVerification ? 'verifyTitle' : 'loginTitle';
    return this.renderElement(
      page,
      { name: 'login', title: addsFirst ? 'enrollTitle' : title },
      {
        ...(addsFirst && { 'add-first': true, account: namesOf(authenticated.account).name }),
        'user-verification': query.get('user_verification') ?? undefined,
        email: authenticated?.account.email,
        // This page needs no link to itself, and a user who is signed in needs none to sign up.
        'login-url': undefined,
        ...(isVerification
          ? { verify: true, 'trust-device': true, 'signup-url': undefined }
          : {
              remember: true,
              'own-login-url':
                ownLogin && withReturnTo(ownLogin, toSameSitePath(query.get('return_to'))),
              'offer-passkey': offerPasskey && this.canRegister,
            }),
      },
    );
  }

  @Route('GET /ui/manage', {
    summary: 'The page for managing passkeys',
    caller: SignedInOrRedirected,
    answer: HTML,
  })
  async manage(page: UserRequest): Promise<string> {
    const { account, tokensAndProofs } = page.user;
    const { afterLogin, afterLogout } = this.staticOptions.pages;
    const ownPath = this.pathOf(page, 'manage');
    // We cannot end the app's own login. A user who has nothing else would stay signed in, so they get the
    // button only if the app has said where to go next.
    const hasPasskeySession = tokensAndProofs.length > 0 && !this.settings.sessionFromLogin;
    const ourAfterLogout = hasPasskeySession ? (this.pathOf(page, 'login') ?? '/') : undefined;
    const language = this.languageOf(page);
    const parts = {
      siteName: this.siteNameOf(page),
      email: namesOf(account).name,
      language,
      afterLogout: afterLogout ?? ourAfterLogout,
      home: afterLogin === ownPath ? undefined : afterLogin,
      attributes: this.sharedAttributes(page, ownPath, language),
    };
    return this.render(page, language, {
      name: 'manage',
      ...manageContent(parts, this.staticOptions, this.settings),
    });
  }

  /** A user who has only disabled passkeys may add none. The element tells them so, and links to recovery. */
  private async mustAddPasskey({ account, relyingParty }: AuthenticatedRequest): Promise<boolean> {
    const passkeys = await this.passkeys.list(account.id);
    return (
      this.canRegister && !passkeys.some(({ enabled, rpId }) => enabled && rpId === relyingParty.id)
    );
  }

  /** Without the route that stores a passkey, adding one would fail only after the browser had created it. */
  private get canRegister(): boolean {
    return !isOmitted('POST /register', this.staticOptions.omitRoutes);
  }
}

/** The sign-up page. It has a class of its own, so that an app without `signUp` can leave it out. */
@Injectable()
export class SignUpPageController extends BasePageController {
  @Route('GET /ui/signup', { summary: 'The sign-up page', answer: HTML })
  signUp(page: RouteRequest): Promise<string> {
    const { mailer, signUpCode, recovery } = this.staticOptions;
    return this.renderElement(
      page,
      // Consent counts only where the passkey is made. With nothing but a link, that is on the enroll page.
      { name: 'signup', title: 'signUpTitle', asksForTerms: !mailer || signUpCode },
      { 'offer-codes': recovery.codes },
    );
  }
}

/** The recovery page. It has a class of its own, so that an app without `recovery` can leave it out. */
@Injectable()
export class RecoverPageController extends BasePageController {
  @Route('GET /ui/recover', {
    summary: 'The page for a user who has lost their passkey',
    answer: HTML,
  })
  recover(page: RouteRequest): Promise<string> {
    const { email, codes } = this.staticOptions.recovery;
    return this.renderElement(
      page,
      { name: 'recover', title: 'recoverTitle' },
      {
        methods: [email && 'email', codes && 'code'].filter(Boolean).join(' '),
        'offer-codes': codes,
        'offer-clean-up': codes && !isOmitted('DELETE /:id', this.staticOptions.omitRoutes),
      },
    );
  }
}
