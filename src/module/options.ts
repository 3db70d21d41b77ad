import type { CanActivate, Type } from '@nestjs/common';
import type { PasskeyMailer } from '../features/mail/passkey-mailer.js';
import type { PasskeyHooks } from '../account/passkey-hooks.js';
import type { PasskeySignUp } from '../features/sign-up/passkey-sign-up.js';
import type { PasskeyPolicy } from '../ceremonies/passkey-policy.js';
import type { RecoveryOptions } from '../options/account-options.js';
import type { ObjectLiteral } from '../options/object-literal.js';
import type { PagesOptions } from '../features/pages/pages.options.js';
import type { ModuleOptions } from '../options/static-module-options.js';
import type { PasskeyUserEntity } from '../options/user-entity-options.js';
import type { PasskeySessions } from '../sessions/passkey-sessions.js';
import type { PasskeyUserProvider } from '../users/provider-user.service.js';

/**
 * The options that decide which routes and providers the module has. Nest needs them before any factory runs,
 * so in `forRootAsync` they go beside `useFactory`, and not in its result.
 */
export interface PasskeyStructureOptions<
  User extends object = ObjectLiteral,
> extends ModuleOptions {
  /**
   * Names this kind of user, such as `'admins'`, so that the app can have a `PasskeyModule` for each kind.
   * Nothing of one realm counts in another. Stored data depends on the name, so never change it.
   * @default the default realm, which has no name
   */
  realm?: string;
  /** Your user entity, or a provider class if your users are kept anywhere else. */
  users: Type<object> | PasskeyUserEntity<User> | Type<PasskeyUserProvider>;
  /**
   * The guards of your own login, such as a JWT guard. A user whom any one of them lets in may manage their
   * passkeys.
   * @default []
   */
  authGuards?: (Type<CanActivate> | CanActivate)[];
  /**
   * A class of your own that keeps sessions, such as one that issues JWTs.
   * @default random tokens in the database
   */
  sessions?: Type<PasskeySessions>;
  /**
   * Rules of your own, which run in this order on each verified registration and authentication.
   * @default []
   */
  policies?: Type<PasskeyPolicy<never>>[];
  /**
   * A class whose methods run inside the transaction of a sign-up, a recovery or a lock-down.
   * @default none
   */
  hooks?: Type<PasskeyHooks>;
  /**
   * With `false`, the module adds no routes. Call `PasskeyCeremonies` from controllers of your own instead.
   * @default true
   */
  routes?: boolean;
  /**
   * Routes that the module leaves out, so that a controller of yours can take their place. Write each as its
   * method and its path after `prefix`, such as `'POST /login'`.
   * @default []
   */
  omitRoutes?: string[];
  /**
   * Decorators for single routes, which are named as in `omitRoutes`. They win over `decorators`, and over the
   * module's own description for Swagger.
   * @default {}
   * @example
   * ```ts
   * routeDecorators: { 'POST /login': [ApiOkResponse({ type: LoginResponseDto })] },
   * ```
   */
  routeDecorators?: Record<string, MethodDecorator[]>;
  /**
   * With `false`, there is no `/login` route, so a passkey serves only as a second factor.
   * @default true
   */
  login?: boolean;
  /**
   * Serves ready-made pages for signing in, for managing passkeys, and for the features below. The guard then
   * redirects browsers to the login page. It needs the `cookie` option.
   * @default false
   */
  pages?: boolean | PagesOptions;
  /**
   * Lets anyone create an account with a passkey. With `true` the module saves a user entity with the email
   * and the name. Give a class to create the user yourself. Without a `mailer`, nobody checks that the email
   * belongs to the person who signs up.
   * @default false
   */
  signUp?: boolean | Type<PasskeySignUp>;
  /**
   * Sends the links for sign-up and recovery, and notices of changes to an account.
   * @default no mail is sent
   */
  mailer?: Type<PasskeyMailer> | PasskeyMailer;
  /**
   * Lets a user who has lost their passkeys add a new one.
   * @default false
   */
  recovery?: RecoveryOptions | false;
  /**
   * Adds the routes with which users list and end their sessions, and stores each session's IP address and
   * user agent. It needs a table of its own. A `sessions` class of your own must
   * implement `ListablePasskeySessions`.
   * @default false
   */
  sessionRoutes?: boolean;
}
