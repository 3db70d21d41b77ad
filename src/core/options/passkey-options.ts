import type { HttpExchange, PasskeyRequest } from '../request/http-exchange.js';
import type { AttestationPolicy } from './attestation-policy.js';
import type { RegistrationChoices } from './ceremony-options.js';
import type { ObjectLiteral } from './object-literal.js';
import type { PasskeySession } from './passkey-session.js';
import type { CookieOptions, EncryptionOptions, RateLimitOptions } from './protection-options.js';
import type { RelyingPartyOptions, RelyingPartyResolver } from './relying-party-options.js';
import type { ResponseOptions } from './response-options.js';

/** The body that `/login` responds with, unless the option `loginResponse` changes it. */
export interface LoginBody {
  user: { id: string | number; name: string; email: string };
  /** The bearer token for later requests. It is absent in cookie mode, where a cookie holds it. */
  token?: string;
  /** When the token expires, as an ISO 8601 date and time. */
  expires_at: string;
}

/** The settings that belong to no feature. `PasskeyOptions` adds those of the features. */
export interface CoreOptions<User extends object = ObjectLiteral>
  extends RegistrationChoices, ResponseOptions<User> {
  /**
   * The site that the passkeys belong to, which WebAuthn calls the relying party. To serve several sites,
   * give a function that picks one for each request.
   */
  relyingParty: RelyingPartyOptions | RelyingPartyResolver;
  /**
   * Encrypts challenges and enrollment tokens. It must have 32 characters or more, and be the same on every
   * instance. Generate it with `openssl rand -base64 32`.
   *
   * In a list, the first secret encrypts and any of them decrypts. To change the secret, follow the steps
   * under "Rotating the secret" in docs/guides/protect-secrets-and-keys.md.
   *
   * The type allows `undefined` only so that you can pass `process.env.PASSKEY_SECRET`. If the value is
   * `undefined`, the app stops at start-up.
   */
  secret: string | string[] | undefined;
  /**
   * When someone starts a login with an unknown email, the module lists made-up credential ids, so that
   * nobody learns who has an account. It derives those ids from this secret.
   *
   * Before you rotate `secret` for the first time, set this option to the old secret, and keep it
   * permanently. Otherwise the made-up ids would change while the real ones stay the same, which shows which
   * are real.
   * @default `secret`, or its last entry if it is a list
   */
  decoySecret?: string;
  /**
   * With `false`, the routes respond with 404 and `PasskeyGuard` refuses everyone.
   * @default true
   */
  enabled?: boolean;
  /**
   * How long the browser waits for the user to use their passkey.
   * @default 300_000 (5 minutes), or `challengeTtlMs` if that is shorter, but at least 60_000
   */
  timeoutMs?: number;
  /**
   * The number of random bytes in a challenge, from 16 to 1,024. A challenge is the one-time value that the
   * server sends for a passkey to sign.
   * @default 32
   */
  challengeLength?: number;
  /**
   * How long a challenge is valid. If `timeoutMs` is longer, the module uses that time instead.
   * @default 300_000 (5 minutes)
   */
  challengeTtlMs?: number;
  /**
   * How long a token is valid. A token is what `/login` issues to sign a user in.
   * @default 43_200_000 (12 hours)
   */
  tokenTtlMs?: number;
  /**
   * How long a proof is valid. `/verify` issues a proof when a user who is signed in another way uses a
   * passkey.
   * @default 300_000 (5 minutes)
   */
  proofTtlMs?: number;
  /**
   * How long an enrollment token is valid. Such a token lets a user add one passkey without signing in.
   * Sign-up and recovery links last as long.
   * @default 900_000 (15 minutes)
   */
  enrollmentTtlMs?: number;
  /**
   * How long the module waits for one of its SQL statements, including the wait for a connection. After that,
   * the request gets a 500. The timeout does not apply to migrations, or to calls through `using(manager)`
   * while that manager is in a transaction.
   * @default 10_000 (10 seconds)
   */
  databaseTimeoutMs?: number;
  /**
   * Lets the module serve requests that arrive at the same moment with one SQL statement, instead of one for
   * each. That statement runs outside the `AsyncLocalStorage` context of every request. Set `false` if your
   * TypeORM subscribers, transformers or connection pool read that context.
   * @default true
   */
  shareStatements?: boolean;
  /**
   * Logs why each request was refused, with what was expected and what came, at Nest's level `debug`. The
   * lines hold no secret, token or email.
   * @default false
   */
  debug?: boolean;
  /**
   * A user who has a passkey must have used one recently before they add, enable, disable or delete one.
   * `maxAgeMs` says how recently, and `userVerified: true` also requires a PIN or biometrics.
   *
   * `false` turns the check off. Someone who knows only a user's password can then add a passkey of their
   * own, and pass every guard with it.
   * @default { maxAgeMs: 300_000 }
   */
  stepUpToManage?: boolean | { maxAgeMs?: number; userVerified?: boolean };
  /**
   * Turns on cookie mode. The module then keeps tokens and proofs in HttpOnly cookies, and refuses posts that
   * come from other sites.
   * @default false
   */
  cookie?: boolean | CookieOptions;
  /**
   * Limits the requests from one IP address. `false` turns the limits off.
   * @default { perMinute: 300 }
   */
  rateLimit?: boolean | RateLimitOptions;
  /**
   * Encrypts the stored public keys, so that someone who can write to your database cannot add a passkey.
   * @default no encryption
   */
  encryption?: EncryptionOptions;
  /**
   * Checks which model of authenticator (security key, phone or password manager) created a new passkey.
   * @default 'none'
   */
  attestation?: AttestationPolicy | 'none';
  /**
   * Returns the body that `/login` responds with. In cookie mode `body` has no token, but `login.token` is
   * still set. `login.session` is for `sessionFromLogin`.
   * @default (body) => body
   * @example
   * ```ts
   * loginResponse: (body, { user }) => ({ ...body, role: user.role }),
   * ```
   */
  loginResponse?(
    body: LoginBody,
    login: HttpExchange & { user: User; token?: string; session: PasskeySession },
  ): unknown;
  /**
   * Lets your own login, such as access and refresh tokens, carry the passkey's session. Put `session` into
   * that login in `loginResponse`, and return it here. For a login without a passkey, return undefined.
   * `requestUser` is `request.user`, as your guard set it.
   *
   * A login then gets no token or cookie from the module. The option needs `loginResponse` and `authGuards`,
   * and excludes `sessions`.
   * @default the module issues tokens of its own
   * @example
   * ```ts
   * loginResponse: (_body, { user, session }) => auth.issueTokens(user, { passkey: session }),
   * sessionFromLogin: (requestUser) => requestUser.passkey,
   * ```
   */
  sessionFromLogin?(
    requestUser: ObjectLiteral,
    request: PasskeyRequest,
  ): PasskeySession | null | undefined | Promise<PasskeySession | null | undefined>;
  /**
   * Says whether the user signed in to your own login (the one in `authGuards`) without a passkey, for
   * example with a password. `user` is `request.user`.
   *
   * This matters for a passkey that was registered without a PIN and got one later, because anyone who finds
   * a security key can set its PIN. The module accepts the new PIN only after the user has used it while
   * signed in without a passkey. You must set this option if your app exchanges a passkey token for its own
   * login. See docs/guides/require-a-pin.md.
   * @default true, unless your code once signed this user in with a passkey that had no trusted PIN
   * @example
   * ```ts
   * isLoginWithoutPasskey: (user) => user?.method === 'password',
   * ```
   */
  isLoginWithoutPasskey?(
    user: ObjectLiteral | undefined,
    request: PasskeyRequest,
  ): boolean | Promise<boolean>;
  /**
   * How many passkeys one user may have at each relying party, from 1 to 1,000.
   * @default 50
   */
  maxPasskeys?: number;
  /**
   * What the module does when a passkey's signature counter did not rise, which suggests that someone has
   * copied the passkey:
   * - `report` only emits the event `passkey.clone_suspected`.
   * - `reject` also refuses the authentication.
   * - `disable` also disables the passkey.
   *
   * Some password managers keep a separate counter on each device, and `reject` or `disable` locks their
   * users out.
   * @default 'report' for a passkey that could be synced when it was registered, and 'disable' for any other
   */
  onClone?: 'disable' | 'reject' | 'report';
  /**
   * Reads the user's id from the object that your own guard put in `request.user`.
   * @default (user) => user.id
   * @example
   * ```ts
   * userId: (user) => user.sub,
   * ```
   */
  userId?(user: ObjectLiteral): unknown;
  /**
   * Says whether a user may use their account. The module calls it at every registration, authentication and
   * guarded request, with your user entity or with what your user provider returned. An inactive user cannot
   * sign in, and their tokens do not work.
   * @default every user is active
   * @example
   * ```ts
   * isActive: (user: User) => !user.banned,
   * ```
   */
  isActive?(user: User): boolean | Promise<boolean>;
}
