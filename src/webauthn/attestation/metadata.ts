import { Logger } from '@nestjs/common';
import type { MetadataBLOBPayloadEntry } from '@simplewebauthn/server';
import { digest } from '../../crypto/digest.js';
import type { MetadataSource } from '../../options/attestation-policy.js';
import { invalid } from '../../options/readers.js';
import { Certificate, findChainProblem } from './certificate.js';
import { readJwt } from './jwt.js';
import { VENDOR_ROOTS } from './vendor-roots.js';

// The FIDO Metadata Service publishes a signed file, the "blob", that describes models of authenticator. For
// each model it lists the root certificates of the vendor, and any security problems that were reported.

/** The module refuses a model for which the blob has ever reported one of these statuses. */
const FATAL_STATUSES = [
  'REVOKED',
  'USER_VERIFICATION_BYPASS',
  'ATTESTATION_KEY_COMPROMISE',
  'USER_KEY_REMOTE_COMPROMISE',
  'USER_KEY_PHYSICAL_COMPROMISE',
];
/**
 * The host name that the certificate of the blob's signer must have. A valid chain is not enough, because
 * FIDO uses the roots of a public certificate authority, from which anybody can buy a certificate.
 */
const FIDO_SIGNER = 'mds.fidoalliance.org';
const MAX_CACHED_BLOBS = 4;

/** What the blob says about one model of authenticator. */
export interface AuthenticatorModel {
  /** The root certificates that this model's attestations lead to, each as DER bytes in base64. */
  roots: string[];
  attestationTypes: string[];
  /** The first of the model's reported statuses that is in `FATAL_STATUSES`. */
  fatalStatus?: string;
}

/**
 * The models in a blob. A key of the map is usually an AAGUID, the id of a model. Older U2F security keys
 * have no AAGUID, so the blob lists them by the key identifiers of their attestation certificates.
 */
export type AuthenticatorModels = ReadonlyMap<string, AuthenticatorModel>;

/** A blob is several megabytes long and slow to verify, so the results for the last few blobs are cached. */
const modelsByBlobDigest = new Map<string, AuthenticatorModels>();

/**
 * Verifies a blob and returns its models. A blob that does not verify is a mistake in the app's options and
 * not in a client's request, so the error is never a `PasskeyError`.
 */
export function loadMetadata(source: MetadataSource): AuthenticatorModels {
  const key = digest(source.blob, String(source.trustAnchors));
  try {
    const models = modelsByBlobDigest.get(key) ?? verifyAndReadBlob(source);
    modelsByBlobDigest.set(key, models);
    for (const oldest of [...modelsByBlobDigest.keys()].slice(0, -MAX_CACHED_BLOBS))
      modelsByBlobDigest.delete(oldest);
    return models;
  } catch (error) {
    return invalid('attestation.metadata', `cannot be used: ${(error as Error).message}`);
  }
}

function verifyAndReadBlob({ blob, trustAnchors }: MetadataSource): AuthenticatorModels {
  const jwt = readJwt(blob);
  const chain = jwt.x5c.map((der) => new Certificate(der));
  if (!trustAnchors && !chain[0]?.node.checkHost(FIDO_SIGNER, { wildcards: false }))
    throw new Error(`its signer is not ${FIDO_SIGNER}; for another, give { blob, trustAnchors }`);
  const anchors = (trustAnchors ?? VENDOR_ROOTS.get('mds') ?? []).map(
    (pem) => new Certificate(pem),
  );
  const problem = findChainProblem(chain, anchors, Date.now());
  if (problem) throw new Error(problem);
  if (!jwt.isSignedBy(chain[0])) throw new Error('its signature is wrong');

  const payload = jwt.readPayload() as { nextUpdate: string; entries: MetadataBLOBPayloadEntry[] };
  if (Date.parse(payload.nextUpdate) < Date.now())
    new Logger('Passkey').warn(
      `attestation.metadata was due for an update on ${payload.nextUpdate}.`,
    );

  const models = new Map<string, AuthenticatorModel>();
  for (const { aaguid, attestationCertificateKeyIdentifiers = [], ...entry } of payload.entries) {
    const model = {
      roots: entry.metadataStatement?.attestationRootCertificates ?? [],
      attestationTypes: entry.metadataStatement?.attestationTypes ?? [],
      fatalStatus: entry.statusReports.find(({ status }) => FATAL_STATUSES.includes(status))
        ?.status,
    };
    for (const name of [aaguid, ...attestationCertificateKeyIdentifiers])
      if (name) models.set(name.toLowerCase(), model);
  }
  return models;
}

/**
 * Looks an authenticator up in two ways: by the AAGUID that it claims, and by the key of `leaf`, the
 * certificate that signed its attestation statement.
 */
export async function findModels(
  models: AuthenticatorModels,
  aaguid: string,
  leaf: Certificate | undefined,
) {
  const keyId = leaf && Buffer.from(await leaf.parsed.publicKey.getKeyIdentifier()).toString('hex');
  return { byAaguid: models.get(aaguid), byAttestationKey: models.get(keyId ?? '') };
}

/** Returns the model's root certificates. A root that cannot be parsed is skipped, and so is not trusted. */
export function rootsOf(model: AuthenticatorModel | undefined): Certificate[] {
  return (model?.roots ?? []).flatMap((root) => {
    try {
      return new Certificate(Buffer.from(root, 'base64'));
    } catch {
      return [];
    }
  });
}
