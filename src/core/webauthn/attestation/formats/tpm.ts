import { hash } from 'node:crypto';
import { ExtendedKeyUsageExtension, Name, SubjectAlternativeNameExtension } from '@peculiar/x509';
import type { AttestationObject } from '../../authenticator-data.js';
import { readVerificationKey } from '../../verification-key.js';
import type { Certificate } from '../certificate.js';
import {
  attestationRejected,
  readCertificateChain,
  statementBytes,
  statementField,
} from '../statement.js';
import type { AttestedPasskey, VerifiedStatement } from './format.types.js';
import {
  attestedData,
  checkLeafIsForAuthenticator,
  checkSignature,
  requireLeaf,
  signingKeyOf,
} from './leaf-checks.js';
import { readCertInfo, readPublicArea, type TpmPublicKey } from './tpm-structures.js';

/** A TPM refuses to sign outside data that starts with this number, so only the TPM can have written it. */
const TPM_GENERATED_VALUE = 0xff544347;
/** The type of a `certInfo` which says that the TPM holds a certain key. */
const TPM_ST_ATTEST_CERTIFY = 0x8017;
/** The extended key usage of a TPM's attestation key. */
const ATTESTATION_KEY_USAGE = '2.23.133.8.3';
/** The ids of the name fields for a TPM's manufacturer, model and version. */
const TPM_NAME_FIELDS = ['2.23.133.2.1', '2.23.133.2.2', '2.23.133.2.3'];

/**
 * Verifies a `tpm` statement, which is what Windows Hello sends. The leaf's key signs `certInfo`. That holds
 * a hash of the registration, and a hash of `pubArea`, which in turn holds the passkey's key.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-tpm-attestation
 */
export function verifyTpm(object: AttestationObject, passkey: AttestedPasskey): VerifiedStatement {
  if (statementField(object, 'ver') !== '2.0')
    throw attestationRejected('its TPM version is not 2.0');
  const pubArea = statementBytes(object, 'pubArea');
  const { key: tpmKey, nameAlgorithm, nameHash } = readPublicArea(pubArea);
  if (!isKeyOfPasskey(tpmKey, passkey))
    throw attestationRejected("its pubArea does not hold the passkey's key");

  const chain = readCertificateChain(object);
  const leaf = requireLeaf(chain);
  checkLeafIsForAuthenticator(leaf, passkey);
  checkLeafIsForTpm(leaf);
  const signingKey = signingKeyOf(leaf, statementField(object, 'alg'));
  const certInfo = statementBytes(object, 'certInfo');
  checkSignature(object, signingKey, certInfo);

  const { magic, type, extraData, keyName } = readCertInfo(certInfo);
  if (magic !== TPM_GENERATED_VALUE || type !== TPM_ST_ATTEST_CERTIFY)
    throw attestationRejected("its certInfo is not a TPM's statement about a key");
  if (
    !signingKey.hash ||
    !extraData.equals(hash(signingKey.hash, attestedData(object, passkey), 'buffer'))
  )
    throw attestationRejected('its certInfo is not for this registration');
  if (!keyName.equals(Buffer.concat([nameAlgorithm, hash(nameHash, pubArea, 'buffer')])))
    throw attestationRejected('its certInfo is not for the key in pubArea');
  return { type: 'attca', chain };
}

function isKeyOfPasskey({ crv, numbers }: TpmPublicKey, { publicKey }: AttestedPasskey): boolean {
  const jwk = readVerificationKey(publicKey).key.export({ format: 'jwk' });
  // The parts are compared as numbers, because either side may have leading zeros.
  const toNumber = (bytes: Buffer) => BigInt(`0x0${bytes.toString('hex')}`);
  return (
    jwk.crv === crv &&
    Object.entries(numbers).every(
      ([name, bytes]) => toNumber(bytes) === toNumber(Buffer.from(String(jwk[name]), 'base64url')),
    )
  );
}

/**
 * The standard has no list of manufacturers, so any name passes here. The chain's root decides whether the
 * manufacturer is trusted.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-tpm-cert-requirements
 */
function checkLeafIsForTpm({ parsed }: Certificate): void {
  if (parsed.subject !== '') throw attestationRejected("its certificate's subject is not empty");
  const names = (parsed.getExtension(SubjectAlternativeNameExtension)?.names.items ?? [])
    .filter(({ type }) => type === 'dn')
    .map(({ value }) => new Name(value));
  if (!TPM_NAME_FIELDS.every((id) => names.some((name) => name.getField(id).some(Boolean))))
    throw attestationRejected(
      "its certificate does not name the TPM's manufacturer, model and version",
    );
  if (!parsed.getExtension(ExtendedKeyUsageExtension)?.usages.includes(ATTESTATION_KEY_USAGE))
    throw attestationRejected("its certificate is not for a TPM's attestation key");
}
