import { convertCOSEtoPKCS } from '@simplewebauthn/server/helpers';
import { NO_AAGUID } from '../../aaguid.js';
import type { AttestationObject } from '../../authenticator-data.js';
import { attestationRejected, readCertificateChain } from '../statement.js';
import type { AttestedPasskey, VerifiedStatement } from './format.types.js';
import { certifiedAaguidOf, checkSignature, requireLeaf, signingKeyOf } from './leaf-checks.js';

const ES256 = -7;
/** A P-256 key as U2F writes it: one byte that names the form, and two numbers of 32 bytes each. */
const U2F_KEY_BYTES = 65;
const RESERVED_BYTE = Uint8Array.of(0);

/**
 * Verifies a `fido-u2f` statement, which comes from a security key that is older than WebAuthn. Such a key
 * does not sign the authenticator data, so the statement proves neither the AAGUID nor the flags.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-fido-u2f-attestation
 */
export function verifyFidoU2f(
  object: AttestationObject,
  passkey: AttestedPasskey,
): VerifiedStatement {
  const chain = readCertificateChain(object);
  if (chain.length !== 1) throw attestationRejected('fido-u2f needs exactly one certificate');
  const leaf = requireLeaf(chain);
  if (leaf.publicKey.asymmetricKeyDetails?.namedCurve !== 'prime256v1')
    throw attestationRejected('a fido-u2f certificate must have a P-256 key');

  const { rpIdHash, clientDataHash, credentialId, publicKey, algorithm } = passkey;
  const u2fKey = algorithm === ES256 ? convertCOSEtoPKCS(new Uint8Array(publicKey)) : undefined;
  if (u2fKey?.length !== U2F_KEY_BYTES)
    throw attestationRejected('a fido-u2f passkey must have a P-256 key');
  const signed = Buffer.concat([RESERVED_BYTE, rpIdHash, clientDataHash, credentialId, u2fKey]);
  checkSignature(object, signingKeyOf(leaf, ES256), signed);
  // An honest client gives a U2F key the AAGUID of all zeros. A newer key that also speaks U2F may name its
  // model in the certificate.
  const certified = certifiedAaguidOf(leaf);
  return {
    type: 'uncertain',
    chain,
    otherAaguids: certified ? [NO_AAGUID, certified] : [NO_AAGUID],
  };
}
