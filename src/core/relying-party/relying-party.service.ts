import { Inject, Injectable } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import { setupError } from '../errors/setup-error.js';
import {
  domain,
  isWithinDomain,
  parseAddress,
  readRelyingParty,
  type RelyingParty,
  type RelyingPartyResolver,
} from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import type { PasskeyRequest } from '../request/http-exchange.js';

/**
 * Finds the relying party of a request. The relying party is WebAuthn's name for the site that passkeys
 * belong to. It always comes from the app's `relyingParty` option, so a client cannot supply one of its own.
 */
@Injectable()
export class RelyingPartyService {
  private readonly resolvedByRequest = new WeakMap<PasskeyRequest, Promise<RelyingParty>>();

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  /**
   * Returns the configured relying party, or calls the app's resolver function once for this request. Every
   * registration and authentication calls this method, so the check for `enabled: false` is here.
   */
  async forRequest(request: PasskeyRequest | undefined): Promise<RelyingParty> {
    const { enabled, relyingParty: source } = this.settings;
    if (!enabled) throw new PasskeyError('unauthenticated', 'Passkeys are switched off.');
    const known = request && this.resolvedByRequest.get(request);
    if (known) return known;
    if (typeof source !== 'function') return source;
    if (!request) throw setupError('with a relyingParty resolver, pass the request to this call.');
    const relyingParty = callResolver(source, request);
    this.resolvedByRequest.set(request, relyingParty);
    return relyingParty;
  }

  /** Sets the relying party of a request that the module has made up, which has no host to go by. */
  assign(request: PasskeyRequest, rpId: string | undefined): void {
    this.resolvedByRequest.set(request, Promise.resolve(siteAtDomain(this.resolveRpId(rpId))));
  }

  /** A resolver function needs a request. So with one, the site is taken to be at the domain that is its id. */
  withoutRequest(rpId: string | undefined): RelyingParty {
    const id = this.resolveRpId(rpId);
    const { relyingParty: source } = this.settings;
    return typeof source !== 'function' && source.id === id ? source : siteAtDomain(id);
  }

  /**
   * Returns the relying party id for a call that has no request. The app may leave `given` out only if the
   * module is enabled and has one fixed relying party.
   */
  resolveRpId(given: string | undefined): string {
    const { enabled, relyingParty: source } = this.settings;
    if (given !== undefined) return domain(given, 'rpId');
    if (enabled && typeof source !== 'function') return source.id;
    throw setupError('with a relyingParty resolver, or while disabled, pass rpId to this call.');
  }
}

function siteAtDomain(id: string): RelyingParty {
  return readRelyingParty({ id, origins: [`https://${id}`] }, 'rpId');
}

async function callResolver(
  resolver: RelyingPartyResolver,
  request: PasskeyRequest,
): Promise<RelyingParty> {
  const options = await resolver(request);
  if (!options)
    throw new PasskeyError('unknown_relying_party', 'No relying party is served at this address.');
  // The result is checked again for each request, because a resolver may return the same object with other
  // values in it.
  return readRelyingParty(options, 'relyingParty()');
}

/** Builds the origin by hand, because `URL.origin` is "null" for the address of a browser extension. */
function originOf({ protocol, host }: URL): string {
  return `${protocol}//${host.toLowerCase()}`;
}

/**
 * Checks the `app_url` field, in which a client may say which site it expects to register for. The field
 * never selects a relying party. If it does not belong to the one that the server chose, the request is
 * refused.
 */
export function assertAppUrlMatches(relyingParty: RelyingParty, address: string): void {
  const url = parseAddress(address.trim());
  if (
    !url ||
    !(isWithinDomain(url.hostname, relyingParty.id) || relyingParty.origins.includes(originOf(url)))
  ) {
    throw new PasskeyError(
      'unknown_relying_party',
      `app_url is not part of the relying party ${relyingParty.id}.`,
    );
  }
}
