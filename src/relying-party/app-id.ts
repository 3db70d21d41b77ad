import { canAskForAppId, type RelyingParty } from '../options/relying-party-options.js';
import type { PasskeyRequest } from '../request/http-exchange.js';
import { headerOf } from '../request/read-request.js';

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
