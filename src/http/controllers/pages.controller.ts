import { Get, Inject, Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { PasskeyService } from '../../account/passkey.service.js';
import { exchangeOf } from '../../guard/execution-context.js';
import { LoginPageRedirector } from '../../guard/login-page-redirector.js';
import { ANY_PASSKEY } from '../../guard/passkey-requirement.js';
import {
  RequestAuthenticator,
  undefinedIfRefused,
  type AuthenticatedRequest,
} from '../../guard/request-authenticator.js';
import { withWwwAuthenticate } from '../../guard/www-authenticate.js';
import { toSameSitePath, withReturnTo } from '../../options/page-options.js';
import { queryOf } from '../../request/http-exchange.js';
import { namesOf } from '../../users/account.js';
import { AuthenticateWith } from '../mount-controller.js';
import { Documented } from '../openapi/documented.decorator.js';
import { PAGE_OPERATIONS } from '../openapi/page-operations.js';
import { BasePageController } from '../pages/base-page.controller.js';
import { manageContent } from '../pages/manage-content.js';
import { isOmitted } from '../route-names.js';

/** Sends a browser that is not signed in to the login page. */
@Injectable()
class ManagePageGuard implements CanActivate {
  constructor(
    private readonly authenticator: RequestAuthenticator,
    private readonly loginPage: LoginPageRedirector,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    await withWwwAuthenticate(context, () =>
      this.authenticator.authenticateOnModuleRoute(context).catch((error: unknown) => {
        throw this.loginPage.toRedirectIfPossible(error, context, ANY_PASSKEY);
      }),
    );
    return true;
  }
}

/**
 * The ready-made pages that every app with the `pages` option has.
 *
 * `mountController` makes this class a Nest controller, and passes each handler its execution context.
 */
@Injectable()
export class PagesController extends BasePageController {
  @Inject(PasskeyService) private readonly passkeys!: PasskeyService;

  /**
   * If the guard sent a user here who is already signed in, the page only verifies a passkey, which they
   * may have to add first. Their session stays as it is.
   */
  @Get('ui/login')
  @Documented(PAGE_OPERATIONS.login)
  async login(context: ExecutionContext): Promise<string> {
    const query = queryOf(exchangeOf(context).request);
    const authenticated = query.has('verify')
      ? await this.authenticator.authenticateOnAppRoute(context).catch(undefinedIfRefused)
      : undefined;
    const isVerification = !!authenticated || !this.staticOptions.login;
    const addsFirst = !!authenticated && (await this.mustAddPasskey(authenticated));
    const { ownLogin, offerPasskey } = this.staticOptions.pages;
    const title = isVerification ? 'verifyTitle' : 'loginTitle';
    return this.renderElement(
      context,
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

  /** The token is in the fragment of the address, which a browser never sends. So this spends nothing. */
  @Get('ui/enroll')
  @Documented(PAGE_OPERATIONS.enroll)
  enroll(context: ExecutionContext): Promise<string> {
    return this.renderElement(
      context,
      { name: 'enroll', title: 'enrollTitle' },
      { 'offer-codes': this.staticOptions.recovery.codes },
    );
  }

  @Get('ui/manage')
  @AuthenticateWith(ManagePageGuard)
  @Documented(PAGE_OPERATIONS.manage)
  async manage(context: ExecutionContext): Promise<string> {
    const { account, tokensAndProofs } =
      await this.authenticator.authenticateOnModuleRoute(context);
    const { afterLogin, afterLogout } = this.staticOptions.pages;
    const ownPath = this.pathOf(context, 'manage');
    // We cannot end the app's own login. A user who has nothing else would stay signed in, so they get the
    // button only if the app has said where to go next.
    const hasPasskeySession = tokensAndProofs.length > 0 && !this.settings.sessionFromLogin;
    const ourAfterLogout = hasPasskeySession ? (this.pathOf(context, 'login') ?? '/') : undefined;
    const language = this.languageOf(context);
    const page = {
      email: namesOf(account).name,
      language,
      afterLogout: afterLogout ?? ourAfterLogout,
      home: afterLogin === ownPath ? undefined : afterLogin,
      attributes: this.sharedAttributes(context, ownPath, language),
    };
    return this.render(context, language, (siteName) => ({
      name: 'manage',
      ...manageContent({ ...page, siteName }, this.staticOptions, this.settings),
    }));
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
  @Get('ui/signup')
  @Documented(PAGE_OPERATIONS.signUp)
  signUp(context: ExecutionContext): Promise<string> {
    return this.renderElement(
      context,
      { name: 'signup', title: 'signUpTitle' },
      { 'offer-codes': this.staticOptions.recovery.codes },
    );
  }
}

/** The recovery page. It has a class of its own, so that an app without `recovery` can leave it out. */
@Injectable()
export class RecoverPageController extends BasePageController {
  @Get('ui/recover')
  @Documented(PAGE_OPERATIONS.recover)
  recover(context: ExecutionContext): Promise<string> {
    const { email, codes } = this.staticOptions.recovery;
    return this.renderElement(
      context,
      { name: 'recover', title: 'recoverTitle' },
      {
        methods: [email && 'email', codes && 'code'].filter(Boolean).join(' '),
        'offer-codes': codes,
        'offer-clean-up': codes && !isOmitted('DELETE /:id', this.staticOptions.omitRoutes),
      },
    );
  }
}
