import { withResponse } from './client.js';

const encode = (text) => Buffer.from(text).toString('base64url');

/**
 * The refusing steps that WebAuthn 7.1 and 7.2 share: what the authenticator does wrong, what is
 * then done to its answer, and the code.
 */
export const SHARED_STEPS = [
  [
    'client data that is not JSON',
    {},
    (c) => withResponse(c, { clientDataJSON: encode('{"type":') }),
    'malformed_credential',
  ],
  [
    'client data that is not an object',
    {},
    (c) => withResponse(c, { clientDataJSON: encode('null') }),
    'malformed_credential',
  ],
  [
    'client data without an origin',
    { clientData: { origin: undefined } },
    null,
    'malformed_credential',
  ],
  [
    'client data of another type',
    { clientData: { type: 'payment.get' } },
    null,
    'malformed_credential',
  ],
  [
    'an id that is not the rawId',
    {},
    (c) => ({ ...c, id: encode('another id') }),
    'malformed_credential',
  ],
  [
    'a made-up challenge',
    { clientData: { challenge: encode('x'.repeat(163)) } },
    null,
    'challenge_invalid',
  ],
  ['an empty challenge', { clientData: { challenge: '' } }, null, 'challenge_invalid'],
  ['another origin', { origin: 'https://evil.example' }, null, 'origin_mismatch'],
  ['an unlisted subdomain', { origin: 'https://www.acme.example' }, null, 'origin_mismatch'],
  ['another scheme', { origin: 'http://acme.example' }, null, 'origin_mismatch'],
  ['another port', { origin: 'https://acme.example:8443' }, null, 'origin_mismatch'],
  [
    'a frame that names no top origin',
    { clientData: { crossOrigin: true } },
    null,
    'origin_mismatch',
  ],
  [
    'a frame in another site',
    { clientData: { crossOrigin: true, topOrigin: 'https://evil.example' } },
    null,
    'origin_mismatch',
  ],
  [
    'a top origin without crossOrigin',
    { clientData: { topOrigin: 'https://evil.example' } },
    null,
    'origin_mismatch',
  ],
  ['another RP ID', { rpId: 'evil.example' }, null, 'rp_id_mismatch'],
  ['an absent user', { userPresent: false }, null, 'user_not_present'],
  ['a backup without eligibility', { backedUp: true }, null, 'malformed_credential'],
].map(([name, settings, change, code]) => ({ name, settings, change: change ?? ((c) => c), code }));
