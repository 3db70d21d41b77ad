import type { INestApplicationContext } from '@nestjs/common';
import { ContextIdFactory } from '@nestjs/core';
import { PasskeyCeremonies } from '../ceremonies/passkey.ceremonies.js';
import { getRealmToken } from '../realms/realm-token.js';
import { RelyingPartyService } from '../relying-party/relying-party.service.js';
import type { PasskeyRequest } from '../request/http-exchange.js';
import type { Passkey } from '../storage/passkey.js';
import type { UserOrId } from '../users/account.js';
import type { RequestOptions } from '../webauthn/options.types.js';
import { VirtualAuthenticator, type AuthenticatorSettings } from './virtual-authenticator.js';

/**
 * The options of `signInWithPasskey` and `verifyWithPasskey`: the authenticator's settings, a request and a realm.
 */
export interface VerifiedUserOptions extends AuthenticatorSettings {
  /**
   * Fields of the request that the module passes to your code, such as `{ hostname: 'acme.example' }`. Your
   * `relyingParty` function, policies, `sessions` class and request-scoped providers get this request.
   * @default a POST to `/` with no headers
   */
  request?: Partial<PasskeyRequest>;
  /**
   * The realm that the user belongs to.
   * @default the default realm
   */
  realm?: string;
}

/** What a test needs to act as a user who has just registered a passkey and used it. */
export interface VerifiedUser {
  /** The headers that hold the user's token or proof. Send them with each request to a guarded route. */
  headers: Record<string, string>;
  /** The passkey that was registered for the user. */
  passkey: Passkey;
  /** The software authenticator that holds the passkey's private key. */
  authenticator: VirtualAuthenticator;
  /**
   * Use this when a route responds with 403 `passkey_required`. It signs the `options` from the body of that
   * response, and returns the headers for the second attempt.
   *
   * @example
   * ```ts
   * const refusal = await transfer().set(headers).expect(403);
   * await transfer().set(await answer(refusal.body.options)).expect(201);
   * ```
   */
  answer(options: RequestOptions): Promise<Record<string, string>>;
}

/**
 * Registers a new passkey for a user, and signs the user in with it. Nothing is mocked: the module verifies
 * real signatures, and your policies and event listeners run.
 *
 * @param app - Your Nest app or testing module.
 * @param user - A user who is already saved, or their id.
 * @example
 * ```ts
 * const { headers } = await signInWithPasskey(app, user);
 * await request(app.getHttpServer()).get('/me').set(headers).expect(200);
 * ```
 */
export async function signInWithPasskey(
  app: INestApplicationContext,
  user: UserOrId,
  options: VerifiedUserOptions = {},
): Promise<VerifiedUser> {
  const { ceremonies, exchange, passkey, authenticator, requestOptions, getProofHeaders } =
    await registerAndStartAuthentication(app, user, options);
  const { token } = await ceremonies.finishLogin(authenticator.get(requestOptions), exchange);
  const headers: Record<string, string> = token ? { Authorization: `Bearer ${token}` } : {};
  return {
    passkey,
    authenticator,
    headers,
    answer: async (optionsFrom403) => ({ ...headers, ...(await getProofHeaders(optionsFrom403)) }),
  };
}

/**
 * Registers a new passkey for a user, and gets a proof that the user has used it. A proof signs nobody in, so
 * send the returned headers together with your app's own login.
 *
 * @param app - Your Nest app or testing module.
 * @param user - A user who is already saved, or their id.
 * @example
 * ```ts
 * const { headers } = await verifyWithPasskey(app, user);
 * await request(app.getHttpServer()).get('/vault').auth(jwt, { type: 'bearer' }).set(headers).expect(200);
 * ```
 */
export async function verifyWithPasskey(
  app: INestApplicationContext,
  user: UserOrId,
  options: VerifiedUserOptions = {},
): Promise<VerifiedUser> {
  const { passkey, authenticator, requestOptions, getProofHeaders } =
    await registerAndStartAuthentication(app, user, options);
  return {
    passkey,
    authenticator,
    headers: await getProofHeaders(requestOptions),
    answer: getProofHeaders,
  };
}

async function registerAndStartAuthentication(
  app: INestApplicationContext,
  user: UserOrId,
  { request: requestFields, realm, ...settings }: VerifiedUserOptions,
) {
  const request = { method: 'POST', url: '/', headers: {}, ...requestFields };
  const exchange = { request, response: { header: () => undefined } };
  // If a policy or a user provider of the app is request-scoped, `PasskeyCeremonies` is request-scoped too,
  // and `app.get` cannot return it. `app.resolve` works in both cases.
  const contextId = ContextIdFactory.create();
  app.registerRequestByContextId(request, contextId);
  const ceremonies = await app.resolve<PasskeyCeremonies>(
    getRealmToken(PasskeyCeremonies, realm),
    contextId,
    { strict: false },
  );
  const relyingParties = app.get<RelyingPartyService>(getRealmToken(RelyingPartyService, realm));
  const [origin] = (await relyingParties.forRequest(request)).origins;
  const authenticator = new VirtualAuthenticator({ origin, ...settings });

  const created = authenticator.create(await ceremonies.startRegistration(user, { request }));
  const passkey = await ceremonies.finishRegistration(user, created, { request });
  const requestOptions = await ceremonies.startAuthentication({ user, request });
  const getProofHeaders = async (options: RequestOptions) => {
    const { proof } = await ceremonies.finishVerification(authenticator.get(options), exchange);
    return { 'X-Passkey-Proof': proof };
  };
  return { ceremonies, exchange, passkey, authenticator, requestOptions, getProofHeaders };
}
