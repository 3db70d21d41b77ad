import type { PasskeyRequest } from '../request/http-exchange.js';
import type { RelyingParty } from '../options/relying-party-options.js';

/** Where a ceremony takes place. The app's own calls need not have a request. */
export interface Call {
  party: RelyingParty;
  request?: PasskeyRequest;
}

/** The part of an event that says so. */
export function whereFrom({ party, request }: Call): { rpId: string; ip?: string } {
  return { rpId: party.id, ip: request?.ip };
}
