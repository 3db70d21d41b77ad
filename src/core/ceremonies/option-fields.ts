import type { Passkey } from '../../storage/passkey.js';
import type { ResolvedExtensions } from '../options/extension-options.js';
import { canAskForAppId, type RelyingParty } from '../options/relying-party-options.js';
import { headerOf, type PasskeyRequest } from '../request/http-exchange.js';
import { withoutUnset } from '../request/json-values.js';
import type { CredentialDescriptor } from '../webauthn/options.types.js';

// This file makes the fields that the options of both ceremonies have.

/**
 * A passkey as it is listed in `allowCredentials` or `excludeCredentials`. `transports` is there even if it
 * is empty, because some native clients throw an error without it.
 */
export function toDescriptor({
  credentialId,
  transports,
}: Pick<Passkey, 'credentialId' | 'transports'>): CredentialDescriptor {
  return { type: 'public-key', id: credentialId, transports };
}

// A browser fails the whole ceremony if it gets an input that belongs to the other ceremony, such as
// `largeBlob.support` at a login. So each of these functions picks the inputs for one ceremony. Its result is
// the field `extensions` for the options, or nothing if there are no inputs.

type ExtensionsField = { extensions: Record<string, unknown> } | undefined;

export function registrationExtensions(
  choices: ResolvedExtensions,
  isConditional = false,
  appId?: string,
): ExtensionsField {
  const { credProps, prf, largeBlob, minPinLength, other, ...protection } = choices;
  return asField({
    // A protection policy is for security keys, and a conditional registration goes to a password manager. A
    // browser would refuse the strictest policy there, because it does not verify the user.
    ...(!isConditional && protection),
    prf,
    minPinLength,
    credProps: credProps === true ? true : undefined,
    largeBlob: largeBlob?.support && { support: largeBlob.support },
    // This makes `excludeCredentials` also cover the keys that were registered with U2F.
    appidExclude: appId,
    ...other?.registration,
  });
}

export function authenticationExtensions(
  choices: ResolvedExtensions,
  appId?: string,
): ExtensionsField {
  const { prf, largeBlob, other } = choices;
  return asField({
    prf: prf?.eval && prf,
    largeBlob: largeBlob?.read ? { read: true } : undefined,
    appid: appId,
    ...other?.authentication,
  });
}

function asField(inputs: Record<string, unknown>): ExtensionsField {
  const extensions = withoutUnset(inputs);
  return Object.keys(extensions).length > 0 ? { extensions } : undefined;
}

/**
 * Returns the AppID to put in the options, or nothing if the page that gets them might not be allowed to ask
 * for it. There a browser would fail the whole ceremony, also for users who have no U2F key.
 *
 * The result never depends on the user, so it does not reveal who has an account. The headers only decide
 * what the browser is asked for, and never what the server accepts.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-appid-extension
 */
export function appIdToAskFor(
  { appId, id, origins }: RelyingParty,
  request: PasskeyRequest | undefined,
): string | undefined {
  if (appId === undefined) return undefined;
  const senders = request ? origins.filter((origin) => isSentFrom(origin, request)) : [];
  const possibleOrigins = senders.length > 0 ? senders : origins;
  return possibleOrigins.every((origin) => canAskForAppId(origin, id)) ? appId : undefined;
}

/**
 * A browser sends no `Origin` with a GET request to the page's own origin, and a guard may answer such a
 * request with options. The host then tells which page sent it.
 */
function isSentFrom(origin: string, request: PasskeyRequest): boolean {
  return headerOf(request, 'sec-fetch-site') === 'same-origin' && !headerOf(request, 'origin')
    ? new URL(origin).hostname === request.hostname
    : headerOf(request, 'origin') === origin;
}
