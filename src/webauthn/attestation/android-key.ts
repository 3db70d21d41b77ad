import { id_ce_keyDescription, NonStandardKeyDescription } from '@peculiar/asn1-android';
import { AsnParser } from '@peculiar/asn1-schema';
import { convertCertBufferToPEM } from '@simplewebauthn/server/helpers';
import type { AttestationObject, Cbor } from '../authenticator-data.js';
import type { Certificate } from './certificate.js';
import { rejected } from './statement.js';

const REVOCATION_LISTS = '2.5.29.31';
const ORIGIN_GENERATED = 0;
const PURPOSE_SIGN = 2;

/**
 * The library validates this format against the client's own last certificate, and downloads the
 * revocation lists on the way. So it gets just two, and only if it would follow no list from them.
 * From version 14.1 on it also demands that the last one is among its roots, so the issuer is given as
 * its only root. That makes nothing trusted: the whole chain is judged afterwards, by `chainProblem`.
 */
export function forLibrary(
  object: AttestationObject,
  [leaf, issuer]: Certificate[],
): { object: AttestationObject; roots: string[] } {
  if (!leaf || !issuer) throw rejected("android-key needs its leaf's issuer in x5c");
  const isSelfIssued = issuer.parsed.subject === issuer.parsed.issuer;
  if (leaf.extension(REVOCATION_LISTS) || (isSelfIssued && issuer.extension(REVOCATION_LISTS)))
    throw rejected('its android-key certificate names a revocation list');
  const x5c = [leaf, issuer].map(({ node }) => new Uint8Array(node.raw));
  const statement = new Map(object.statement as Map<string, Cbor>).set('x5c', x5c);
  return { object: { ...object, statement }, roots: x5c.slice(-1).map(convertCertBufferToPEM) };
}

/** The step of WebAuthn 8.4 that the library leaves out: an imported key exists elsewhere too. */
export function assertMadeOnDevice(leaf: Certificate | undefined): void {
  const { softwareEnforced, teeEnforced } = AsnParser.parse(
    leaf?.extension(id_ce_keyDescription) ?? Buffer.alloc(0),
    NonStandardKeyDescription,
  );
  for (const { origin, purpose } of [...softwareEnforced, ...teeEnforced]) {
    if (
      (origin ?? ORIGIN_GENERATED) !== ORIGIN_GENERATED ||
      purpose?.includes(PURPOSE_SIGN) === false
    )
      throw rejected('the key was not generated on the device for signing');
  }
}
