import { hash } from 'node:crypto';
import { cleanClientText } from '../request/safe-text.js';
import { readAttestationObject, readAuthenticatorData } from './authenticator-data.js';
import type { Assertion, NewCredential } from './credential.js';

const FLAGS = ['up', 'uv', 'be', 'bs'] as const;

/**
 * What a credential says about its ceremony, for the debug log. Nothing of it has been verified. It leaves out
 * the challenge, the signature and the ids, and whatever cannot be parsed.
 */
export function describeCredential(credential: Assertion | NewCredential, expectedRpId: string) {
  const { origin, topOrigin, crossOrigin } = credential.clientData;
  const data = tryReadAuthenticatorData(credential);
  return {
    origin: cleanClientText(origin),
    crossOrigin: crossOrigin ? true : undefined,
    topOrigin: typeof topOrigin === 'string' ? cleanClientText(topOrigin) : undefined,
    rpId: data && nameOfRpId(data.rpIdHash, [expectedRpId, ...domainsOf(origin)]),
    flags: data && FLAGS.filter((flag) => data.flags[flag]).map((flag) => flag.toUpperCase()),
    counter: data?.counter,
  };
}

function tryReadAuthenticatorData(credential: Assertion | NewCredential) {
  try {
    return readAuthenticatorData(
      'attestationObject' in credential
        ? readAttestationObject(credential.attestationObject).authData
        : credential.authenticatorData,
    );
  } catch {
    return undefined;
  }
}

/** An authenticator sends only the hash of the RP ID. Trying the likely names usually reveals it. */
function nameOfRpId(rpIdHash: Uint8Array, likelyNames: string[]): string {
  const hex = Buffer.from(rpIdHash).toString('hex');
  return likelyNames.find((name) => hash('sha256', name) === hex) ?? `unknown, with SHA-256 ${hex}`;
}

/** The host of an origin, and each domain above it. */
function domainsOf(origin: string): string[] {
  const labels = (/^\w+:\/\/([\w.-]+)/.exec(cleanClientText(origin))?.[1] ?? '').split('.');
  return labels.map((_, index) => labels.slice(index).join('.'));
}
