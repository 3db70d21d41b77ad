import type { INestApplicationContext } from '@nestjs/common';
import { ContextIdFactory } from '@nestjs/core';
import { PasskeyCeremonies } from '../ceremonies/passkey.ceremonies.js';
import { RelyingPartyService } from '../relying-party/relying-party.service.js';
import type { PasskeyRequest } from '../request/http-exchange.js';
import type { Passkey } from '../storage/passkey.js';
import type { UserOrId } from '../users/account.js';
import type { RequestOptions } from '../webauthn/options.types.js';
import { VirtualAuthenticator, type AuthenticatorSettings } from './virtual-authenticator.js';

export interface VerifiedUserOptions extends AuthenticatorSettings {
  /** What a relying-party resolver, a policy, a replaced `sessions` or a request-scoped class should see, such as `hostname`. */
  request?: Partial<PasskeyRequest>;
}

/** A user with a new passkey, which they have just shown. */
export interface VerifiedUser {
  /** To send with a request. */
  headers: Record<string, string>;
  passkey: Passkey;
  authenticator: VirtualAuthenticator;
  /** Signs the `options` of a 403 `passkey_required`, and gives the headers for the retry. */
  answer(options: RequestOptions): Promise<Record<string, string>>;
}

/** Gives a saved user a passkey and signs them in, through the real ceremonies. */
export async function signInWithPasskey(
  app: INestApplicationContext,
  user: UserOrId,
  options: VerifiedUserOptions = {},
): Promise<VerifiedUser> {
  const { ceremonies, exchange, asked, prove, ...device } = await enrol(app, user, options);
  const { token } = await ceremonies.finishLogin(device.authenticator.get(asked), exchange);
  const headers: Record<string, string> = token ? { Authorization: `Bearer ${token}` } : {};
  return {
    ...device,
    headers,
    answer: async (demanded) => ({ ...headers, ...(await prove(demanded)) }),
  };
}

/** The same with a proof in place of a token, to send beside the app's own login. */
export async function verifyWithPasskey(
  app: INestApplicationContext,
  user: UserOrId,
  options: VerifiedUserOptions = {},
): Promise<VerifiedUser> {
  const { passkey, authenticator, asked, prove } = await enrol(app, user, options);
  return { passkey, authenticator, headers: await prove(asked), answer: prove };
}

async function enrol(
  app: INestApplicationContext,
  user: UserOrId,
  { request: given, ...settings }: VerifiedUserOptions,
) {
  const request = { method: 'POST', url: '/', headers: {}, ...given };
  const exchange = { request, response: { header: () => undefined } };
  // With a request-scoped policy or provider, the ceremonies are request-scoped too.
  const contextId = ContextIdFactory.create();
  app.registerRequestByContextId(request, contextId);
  const ceremonies = await app.resolve(PasskeyCeremonies, contextId, { strict: false });
  const [origin] = (await app.get(RelyingPartyService).forRequest(request)).origins;
  const authenticator = new VirtualAuthenticator({ origin, ...settings });

  const created = authenticator.create(await ceremonies.startRegistration(user, { request }));
  const passkey = await ceremonies.finishRegistration(user, created, { request });
  const asked = await ceremonies.startAuthentication({ user, request });
  const prove = async (options: RequestOptions) => {
    const { proof } = await ceremonies.finishVerification(authenticator.get(options), exchange);
    return { 'X-Passkey-Proof': proof };
  };
  return { ceremonies, exchange, passkey, authenticator, asked, prove };
}
