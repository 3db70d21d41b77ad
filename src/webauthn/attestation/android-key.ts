import { id_ce_keyDescription, NonStandardKeyDescription } from '@peculiar/asn1-android';
import { AsnParser } from '@peculiar/asn1-schema';
import { convertCertBufferToPEM } from '@simplewebauthn/server/helpers';
import type { AttestationObject, Cbor } from '../authenticator-data.js';
import type { Certificate } from './certificate.js';
import { attestationRejected } from './statement.js';

// An `android-key` attestation statement proves that Android's key store holds a passkey. Its field `x5c` is
// a chain of certificates. The first one, the "leaf", describes the passkey's key.

/** The id of the certificate extension that says where to download certificate revocation lists (CRLs). */
const CRL_DISTRIBUTION_POINTS = '2.5.29.31';

// The values of Android's constants `KM_ORIGIN_GENERATED` and `KM_PURPOSE_SIGN`.
const ORIGIN_GENERATED = 0;
const PURPOSE_SIGN = 2;

/**
 * Returns the attestation object and the roots with which SimpleWebAuthn can verify this format without
 * making a network request.
 *
 * SimpleWebAuthn treats the client's last certificate as the root, and downloads the revocation lists that
 * the certificates name. A client could use that to make the server call any address. So SimpleWebAuthn gets
 * only the leaf and its issuer, and the statement is refused if SimpleWebAuthn would download a list for
 * either.
 *
 * From version 14.1, SimpleWebAuthn also requires the last certificate to be one of its roots, so the issuer
 * is returned as the only root. This does not make the attestation trusted: `findChainProblem` checks the
 * whole chain afterwards.
 */
export function prepareAndroidKeyForSimpleWebAuthn(
  object: AttestationObject,
  [leaf, issuer]: Certificate[],
): { object: AttestationObject; roots: string[] } {
  if (!leaf || !issuer) throw attestationRejected("android-key needs its leaf's issuer in x5c");
  const isSelfIssued = issuer.parsed.subject === issuer.parsed.issuer;
  if (
    leaf.extension(CRL_DISTRIBUTION_POINTS) ||
    (isSelfIssued && issuer.extension(CRL_DISTRIBUTION_POINTS))
  )
    throw attestationRejected('its android-key certificate names a revocation list');
  const x5c = [leaf, issuer].map(({ node }) => new Uint8Array(node.raw));
  const statement = new Map(object.statement as Map<string, Cbor>).set('x5c', x5c);
  return { object: { ...object, statement }, roots: x5c.slice(-1).map(convertCertBufferToPEM) };
}

/**
 * Checks that the device generated the key itself, and that the key is for signing. A key that was imported
 * into the device also exists somewhere else. The standard requires this check, but SimpleWebAuthn leaves it
 * out.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-android-key-attestation
 */
export function assertKeyWasGeneratedOnDevice(leaf: Certificate | undefined): void {
  const { softwareEnforced, teeEnforced } = AsnParser.parse(
    leaf?.extension(id_ce_keyDescription) ?? Buffer.alloc(0),
    NonStandardKeyDescription,
  );
  for (const { origin, purpose } of [...softwareEnforced, ...teeEnforced]) {
    const hasOtherOrigin = (origin ?? ORIGIN_GENERATED) !== ORIGIN_GENERATED;
    const hasOtherPurpose = purpose?.includes(PURPOSE_SIGN) === false;
    if (hasOtherOrigin || hasOtherPurpose)
      throw attestationRejected('the key was not generated on the device for signing');
  }
}
