import type { RelyingParty } from '../options/relying-party-options.js';
import type { PasskeyRequest } from '../request/http-exchange.js';

/** Where a ceremony takes place. The app's own calls need not have a request. */
export interface CeremonyContext {
  relyingParty: RelyingParty;
  request?: PasskeyRequest;
}

/** The part of an event that says so. */
export function ceremonyEventFields({ relyingParty, request }: CeremonyContext): {
  rpId: string;
  ip?: string;
} {
  return { rpId: relyingParty.id, ip: request?.ip };
}
