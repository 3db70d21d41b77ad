import { Inject, Injectable } from '@nestjs/common';
import { PasskeyError } from '../passkey.error.js';
import type { PasskeyRequest } from './http-exchange.js';
import { setupError } from './readers.js';
import { isWithin, parseAddress, relyingParty, type RelyingParty } from './relying-party.js';
import { SETTINGS, type Settings } from './settings.js';

/** Says which relying party a request is for. The server alone decides. */
@Injectable()
export class RelyingParties {
  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  async for(request: PasskeyRequest | undefined): Promise<RelyingParty> {
    const { relyingParty: source } = this.settings;
    if (typeof source !== 'function') return source;
    if (!request) throw setupError('with a relyingParty resolver, pass the request to this call.');
    const options = await source(request);
    if (!options)
      throw new PasskeyError(
        'unknown_relying_party',
        'No relying party is served at this address.',
      );
    // Read each time, since a resolver may hand out one object and change it.
    return relyingParty(options, 'relyingParty()');
  }
}

/** A client may say which site it means, but cannot choose one. */
export function assertOwnAddress(party: RelyingParty, address: string): void {
  const url = parseAddress(address.trim());
  if (!url || !(isWithin(url.hostname, party.id) || party.origins.includes(url.origin))) {
    throw new PasskeyError(
      'unknown_relying_party',
      `app_url is not part of the relying party ${party.id}.`,
    );
  }
}
