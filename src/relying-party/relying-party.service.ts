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

/** Says which relying party a request is for. The server alone decides. */
@Injectable()
export class RelyingPartyService {
  private readonly resolved = new WeakMap<PasskeyRequest, Promise<RelyingParty>>();

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  /** Every ceremony begins here, so this is where a module that is off refuses. */
  async forRequest(request: PasskeyRequest | undefined): Promise<RelyingParty> {
    const { enabled, relyingParty: source } = this.settings;
    if (!enabled) throw new PasskeyError('unauthenticated', 'Passkeys are switched off.');
    if (typeof source !== 'function') return source;
    if (!request) throw setupError('with a relyingParty resolver, pass the request to this call.');
    const relyingParty = this.resolved.get(request) ?? resolve(source, request);
    this.resolved.set(request, relyingParty);
    return relyingParty;
  }

  /** For calls that have no request: the id that the app gave, or that of the only relying party. */
  idFrom(given: string | undefined): string {
    const { enabled, relyingParty: source } = this.settings;
    if (given !== undefined) return domain(given, 'rpId');
    if (enabled && typeof source !== 'function') return source.id;
    throw setupError('with a relyingParty resolver, or while disabled, pass rpId to this call.');
  }
}

async function resolve(
  resolver: RelyingPartyResolver,
  request: PasskeyRequest,
): Promise<RelyingParty> {
  const options = await resolver(request);
  if (!options)
    throw new PasskeyError('unknown_relying_party', 'No relying party is served at this address.');
  // Read each time, since a resolver may hand out one object and change it.
  return readRelyingParty(options, 'relyingParty()');
}

/** `URL.origin` is "null" for the address of a browser extension. */
function originOf({ protocol, host }: URL): string {
  return `${protocol}//${host.toLowerCase()}`;
}

/** A client may say which site it means, but cannot choose one. */
export function assertAppUrlIsOwn(relyingParty: RelyingParty, address: string): void {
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
