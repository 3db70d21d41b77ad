import { Logger, type InjectionToken, type Provider, type Type } from '@nestjs/common';
import { MailLanguageService } from '../features/mail/mail-language.service.js';
import { MailQueue } from '../features/mail/mail-queue.js';
import { MailService } from '../features/mail/mail.service.js';
import { MANAGE_PAGE_PATH, NoticeService } from '../features/mail/notice.service.js';
import { MAILER } from '../features/mail/passkey-mailer.js';
import { RecipientLimit } from '../features/mail/recipient-limit.js';
import { OwnPasskeysService } from '../account/own-passkeys.service.js';
import { checkHooks, HOOKS } from '../account/passkey-hooks.js';
import { RecoveryCodeService } from '../features/recovery/recovery-code.service.js';
import { RecoveryService } from '../features/recovery/recovery.service.js';
import { REGISTRANT_FINDERS, RegistrantService } from '../account/registrant.service.js';
import { SIGN_UP_CLASS } from '../features/sign-up/passkey-sign-up.js';
import { SignUpService } from '../features/sign-up/sign-up.service.js';
import { ModuleRoutePaths } from '../guard/module-route-paths.js';
import { isOmitted } from '../http/route-names.js';
import { invalid } from '../options/readers.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { mailsLinks, type StaticModuleOptions } from '../options/static-module-options.js';

/** The providers of `account/`. */
export function accountProviders(
  staticOptions: StaticModuleOptions,
  hasUserEntity: boolean,
): Provider[] {
  const { mailer, signUp, hooks } = staticOptions;
  return [
    classOrValue(MAILER, mailer),
    { provide: HOOKS, inject: hooks ? [hooks] : [], useFactory: checkHooks },
    classOrValue(SIGN_UP_CLASS, typeof signUp === 'function' ? signUp : undefined),
    {
      // Nothing injects this provider. It exists so that Nest runs the check at start-up.
      provide: checkAccountOptions,
      inject: [SETTINGS],
      useFactory: (settings: Settings) => {
        checkAccountOptions(staticOptions, settings, hasUserEntity);
      },
    },
    ...(mailer ? [NoticeService, managePagePath(staticOptions)] : []),
    MailQueue,
    MailLanguageService,
    MailService,
    OwnPasskeysService,
    RecipientLimit,
    RecoveryCodeService,
    RecoveryService,
    RegistrantService,
    {
      provide: REGISTRANT_FINDERS,
      inject: [...(signUp ? [SignUpService] : []), RecoveryService],
      useFactory: (...finders: unknown[]) => finders,
    },
    SignUpService,
  ];
}

/** A notice links to the manage page for its lock-down step, which the page has only with that route. */
function managePagePath({ omitRoutes }: StaticModuleOptions): Provider {
  return {
    provide: MANAGE_PAGE_PATH,
    inject: [ModuleRoutePaths],
    useFactory: (paths: ModuleRoutePaths) => () =>
      isOmitted('POST /lock-down', omitRoutes) ? '' : paths.pathOf('ui/manage'),
  };
}

function classOrValue(token: InjectionToken, value: object | undefined): Provider {
  return typeof value === 'function'
    ? { provide: token, useExisting: value as Type }
    : { provide: token, useFactory: () => value };
}

/** Refuses the combinations of options that would fail later, or leave a user with no way in. */
function checkAccountOptions(
  staticOptions: StaticModuleOptions,
  { enabled, enrollUrl }: Settings,
  hasUserEntity: boolean,
): void {
  const { signUp, mailer, recovery, sessionRoutes, routes, pages } = staticOptions;
  const needsRoutes = { signUp, recovery: recovery.email || recovery.codes, sessionRoutes };
  for (const [name, isOn] of Object.entries(needsRoutes))
    if (isOn && !routes) invalid(name, 'needs the routes; remove routes: false');

  if (recovery.email && !mailer) invalid('recovery.email', 'needs a mailer');
  if (mailsLinks(staticOptions) && !pages && !enrollUrl)
    invalid('enrollUrl', 'is required without pages: it is the page that mailed links lead to');

  if (signUp && !hasUserEntity) {
    if (signUp === true)
      invalid('signUp', 'must be a class that creates the user, because users is a provider');
    if (!recovery.email)
      invalid(
        'signUp',
        'needs recovery: { email: true } when users is a provider. A crash could otherwise leave a new user without a passkey, and so without a way in',
      );
  }
  if (signUp && !mailer && enabled)
    new Logger('Passkey').warn(
      'signUp has no mailer, so emails are not verified: anyone can sign up with any address, and find out which addresses have an account.',
    );
}
