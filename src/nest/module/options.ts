import type { CanActivate, Type } from '@nestjs/common';
import type { PasskeyHooks } from '../../core/account/passkey-hooks.js';
import type { PasskeyPolicy } from '../../core/ceremonies/passkey-policy.js';
import type { FeatureOptions, FeatureStructureOptions } from '../../features/list.js';
import type { ObjectLiteral } from '../../core/options/object-literal.js';
import type { CoreOptions } from '../../core/options/passkey-options.js';
import type { ModuleOptions } from '../../core/options/static-module-options.js';
import type { PasskeyUserEntity } from '../../core/options/user-entity-options.js';
import type { PasskeySessions } from '../../core/sessions/passkey-sessions.js';
import type { PasskeyUserProvider } from '../../core/users/provider-user.service.js';

/**
 * The settings of `PasskeyModule`. Pass them to `forRoot`, or return them from `useFactory` in
 * `forRootAsync`. Every option whose name ends in `Ms` takes milliseconds. `User` is the type of your
 * stored user, as the options' functions get it.
 *
 * @example
 * ```ts
 * PasskeyModule.forRoot({
 *   relyingParty: { origins: ['https://acme.example'] },
 *   secret: process.env.PASSKEY_SECRET,
 *   users: User,
 * });
 * ```
 */
export interface PasskeyOptions<User extends object = ObjectLiteral>
  extends CoreOptions<User>, FeatureOptions<User> {}

/**
 * The static options, which decide which routes and providers the module has. Nest needs them before any factory runs,
 * so in `forRootAsync` they go beside `useFactory`, and not in its result.
 */
export interface PasskeyStructureOptions<User extends object = ObjectLiteral>
  extends ModuleOptions, FeatureStructureOptions {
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
}
