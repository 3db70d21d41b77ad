import type { PasskeyRequest } from '../request/http-exchange.js';
import type { AttestationPolicy } from './attestation-policy.js';
import type { RegistrationChoices } from './ceremony-options.js';
import type { CookieOptions, EncryptionOptions, RateLimitOptions } from './feature-options.js';
import type { ObjectLiteral } from './object-literal.js';
import type { RelyingPartyOptions, RelyingPartyResolver } from './relying-party-options.js';

/** What `/login` answers by default. */
export interface LoginBody {
  user: { id: string | number; name: string; email: string };
  token?: string;
  expires_at: string;
}

/** The settings that may come from configuration, and so from `useFactory`. */
export interface PasskeyOptions extends RegistrationChoices {
  /** The site that passkeys belong to, or a function that picks one of several. */
  relyingParty: RelyingPartyOptions | RelyingPartyResolver;
  /**
   * 32 characters or more, the same on every instance. To rotate it, give a list, newest first.
   * `undefined` is allowed here so that `process.env.X` type-checks; it stops start-up.
   */
  secret: string | string[] | undefined;
  /**
   * Seeds the made-up credential ids that hide who has an account. Before the first rotation of `secret`,
   * set it to that secret, and never change it: the ids then stay the same.
   * @default the last of `secret`
   */
  decoySecret?: string;
  /**
   * When false, the routes are 404 and the guard refuses everyone.
   * @default true
   */
  enabled?: boolean;
  /**
   * How long the browser waits for the person.
   * @default 300_000, or a shorter `challengeTtlMs`, but at least 60_000
   */
  timeoutMs?: number;
  /**
   * The random bytes in a challenge, at least 16.
   * @default 32
   */
  challengeLength?: number;
  /**
   * How long a challenge can be answered. Raised to `timeoutMs` if that is longer.
   * @default 300_000
   */
  challengeTtlMs?: number;
  /**
   * How long a token from `/login` lasts.
   * @default 43_200_000 (12 hours)
   */
  tokenTtlMs?: number;
  /**
   * How long a proof from `/verify` lasts.
   * @default 300_000
   */
  proofTtlMs?: number;
  /**
   * How long an enrollment token lasts.
   * @default 900_000
   */
  enrollmentTtlMs?: number;
  /**
   * How long a statement may take, waiting for a connection included, before the request is a 500.
   * @default 10_000
   */
  databaseTimeoutMs?: number;
  /**
   * Lets parallel requests share a statement, which then runs outside any request's AsyncLocalStorage.
   * Turn it off if TypeORM subscribers, transformers or the pool read the request's context.
   * @default true
   */
  shareStatements?: boolean;
  /**
   * What a user who has a passkey must have shown to add, enable, disable or delete one.
   * With `false`, a password alone can add a passkey, and so pass every guard.
   * @default { maxAgeMs: 300_000 }
   */
  stepUpToManage?: boolean | { maxAgeMs?: number; userVerified?: boolean };
  /**
   * Keeps tokens and proofs in HttpOnly cookies, and refuses posts from other sites.
   * @default false
   */
  cookie?: boolean | CookieOptions;
  /** @default { perMinute: 300 } */
  rateLimit?: boolean | RateLimitOptions;
  /** @default none */
  encryption?: EncryptionOptions;
  /**
   * Asks for attestation, and judges it.
   * @default 'none'
   */
  attestation?: AttestationPolicy | 'none';
  /**
   * Shapes the answer of `/login`. `login.token` is set in cookie mode too, unlike `body.token`.
   * @default (body) => body
   */
  loginResponse?(
    body: LoginBody,
    login: { user: ObjectLiteral; token?: string; request: PasskeyRequest },
  ): unknown;
  /**
   * Whether your own login, with which a request is signed in, was made without a passkey. Only such a login
   * may vouch for the PIN of a passkey that was added without one. `user` is `request.user`.
   * @example isLoginWithoutPasskey: (user) => user?.method === 'password'
   * @default true, until a passkey without verification has signed this user in through code of yours
   */
  isLoginWithoutPasskey?(
    user: ObjectLiteral | undefined,
    request: PasskeyRequest,
  ): boolean | Promise<boolean>;
  /**
   * How many passkeys a user may have.
   * @default 50
   */
  maxPasskeys?: number;
  /**
   * What a signature counter that did not rise leads to: `report` only sends `passkey.clone_suspected`,
   * `reject` also refuses the assertion, and `disable` also disables the passkey.
   * @default 'report' for a passkey that was registered as backup-eligible, and 'disable' for any other
   */
  onClone?: 'disable' | 'reject' | 'report';
  /**
   * Reads the user's id from what the app's own guard put in `request.user`.
   * @default (user) => user.id
   */
  userId?(user: ObjectLiteral): unknown;
  /**
   * Whether a user may use their account. It gets your entity, or what your provider returned, at every
   * ceremony and every guarded request. An inactive user cannot sign in, and their tokens do not work.
   * @example isActive: (user: User) => !user.banned
   * @default every user is active
   */
  isActive?(user: ObjectLiteral): boolean | Promise<boolean>;
}
