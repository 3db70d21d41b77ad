import { randomBytes } from 'node:crypto';
import type { Abstract, INestApplicationContext, Type } from '@nestjs/common';
import { ContextIdFactory } from '@nestjs/core';
import { PasskeyService } from '../../nest/services/passkey.service.js';
import { PasskeyCeremonies } from '../../nest/services/passkey.ceremonies.js';
import { PasskeyError } from '../../core/errors/passkey.error.js';
import { setupError } from '../../core/errors/setup-error.js';
import type { PasskeySession } from '../../core/options/passkey-session.js';
import { getRealmToken } from '../../core/realms/realm-token.js';
import { RelyingPartyService } from '../../core/relying-party/relying-party.service.js';
import type { PasskeyRequest } from '../../core/request/http-exchange.js';
import { DatabaseSessions } from '../../core/sessions/opaque-token.repository.js';
import { PasskeySessions } from '../../core/sessions/passkey-sessions.js';
import type { Passkey } from '../../storage/passkey.js';
import type { UserOrId } from '../../core/users/account.js';
import type { RequestOptions } from '../../core/webauthn/options.types.js';
import { VirtualAuthenticator, type AuthenticatorSettings } from './virtual-authenticator.js';

/** The ids of the passkeys that these functions make start with this, so that they remove no others. */
const ID_PREFIX = 'testing-';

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
  /**
   * Returns the access token of your own login that carries this session. `signInWithPasskey` needs it in an
   * app with `sessionFromLogin`, where the module issues no token.
   */
  tokenFor?(session: PasskeySession): string | Promise<string>;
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
  const { resolve, ceremonies, exchange, passkey, authenticator, requestOptions, getProofHeaders } =
    await registerAndStartAuthentication(app, user, options);
  const login = await ceremonies.finishLogin(authenticator.get(requestOptions), exchange);
  const token = (await options.tokenFor?.(login.session)) ?? login.token;
  // Only a `sessions` class of the app can keep a session without a token.
  if (!token && (await resolve(PasskeySessions)) instanceof DatabaseSessions)
    throw setupError(
      'with sessionFromLogin, signInWithPasskey needs the option tokenFor(session).',
    );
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
  const resolve = <T>(service: Type<T> | Abstract<T>) =>
    app.resolve<T>(getRealmToken(service, realm), contextId, { strict: false });
  const ceremonies = await resolve<PasskeyCeremonies>(PasskeyCeremonies);
  const relyingParties = app.get<RelyingPartyService>(getRealmToken(RelyingPartyService, realm));
  const { id: rpId, origins } = await relyingParties.forRequest(request);
  const authenticator = new VirtualAuthenticator({ origin: origins[0], ...settings });

  const register = async () => {
    const credentialId =
      settings.credentialId ?? Buffer.concat([Buffer.from(ID_PREFIX), randomBytes(24)]);
    const options = await ceremonies.startRegistration(user, { request });
    return ceremonies.finishRegistration(user, authenticator.create(options, { credentialId }), {
      request,
    });
  };
  const passkey = await withRoomFor(register, await resolve(PasskeyService), user, rpId);
  const requestOptions = await ceremonies.startAuthentication({ user, request });
  const getProofHeaders = async (options: RequestOptions) => {
    const { proof } = await ceremonies.finishVerification(authenticator.get(options), exchange);
    return { 'X-Passkey-Proof': proof };
  };
  return { resolve, ceremonies, exchange, passkey, authenticator, requestOptions, getProofHeaders };
}

/** While the user has as many passkeys as are allowed, this removes the oldest that an earlier call has made. */
async function withRoomFor(
  register: () => Promise<Passkey>,
  passkeys: PasskeyService,
  user: UserOrId,
  rpId: string,
): Promise<Passkey> {
  for (;;) {
    try {
      return await register();
    } catch (error) {
      if (!hasCode(error, 'too_many_passkeys')) throw error;
      const oldest = (await passkeys.list(user)).find(
        (passkey) =>
          passkey.rpId === rpId &&
          Buffer.from(passkey.credentialId, 'base64url').toString('latin1').startsWith(ID_PREFIX),
      );
      if (!oldest) throw error;
      await passkeys.remove(user, oldest).catch((failure: unknown) => {
        // A parallel call may have removed it first.
        if (!hasCode(failure, 'passkey_not_found')) throw failure;
      });
    }
  }
}

function hasCode(error: unknown, code: PasskeyError['code']): boolean {
  return error instanceof PasskeyError && error.code === code;
}
