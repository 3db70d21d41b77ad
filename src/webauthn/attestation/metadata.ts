import { Logger } from '@nestjs/common';
import { verifyMDSBlob } from '@simplewebauthn/server/helpers';
import { digest } from '../../crypto/digest.js';
import type { MetadataSource } from '../../options/attestation-policy.js';
import { invalid } from '../../options/readers.js';
import { Certificate, chainProblem } from './certificate.js';
import { readJwt } from './jwt.js';
import { VENDOR_ROOTS, withRoots } from './simplewebauthn-roots.js';

const FATAL = [
  'REVOKED',
  'USER_VERIFICATION_BYPASS',
  'ATTESTATION_KEY_COMPROMISE',
  'USER_KEY_REMOTE_COMPROMISE',
  'USER_KEY_PHYSICAL_COMPROMISE',
];
/** FIDO's roots are public web ones, under which anybody can buy a certificate. */
const FIDO_SIGNER = 'mds.fidoalliance.org';
const MAX_LOADED = 4;

/** What the blob says of one kind of authenticator. */
export interface Model {
  /** As base64 DER. */
  roots: string[];
  attestationTypes: string[];
  fatalStatus?: string;
}

/** By AAGUID, and by the key identifiers of attestation certificates, as U2F keys are known. */
export type Models = ReadonlyMap<string, Model>;

/** A blob has megabytes, so the last few are kept. */
const loaded = new Map<string, Models>();

/** A blob that does not verify is the app's mistake, and never a `PasskeyError`. */
export async function loadMetadata(source: MetadataSource): Promise<Models> {
  const key = digest(source.blob, String(source.trustAnchors));
  const models =
    loaded.get(key) ??
    (await read(source).catch((error: unknown) =>
      invalid('attestation.metadata', `cannot be used: ${(error as Error).message}`),
    ));
  loaded.set(key, models);
  for (const oldest of [...loaded.keys()].slice(0, -MAX_LOADED)) loaded.delete(oldest);
  return models;
}

async function read({ blob, trustAnchors }: MetadataSource): Promise<Models> {
  const jwt = readJwt(blob);
  const chain = jwt.x5c.map((der) => new Certificate(der));
  if (!trustAnchors && !chain[0]?.node.checkHost(FIDO_SIGNER, { wildcards: false }))
    throw new Error(`its signer is not ${FIDO_SIGNER}; for another, give { blob, trustAnchors }`);
  const anchors = (trustAnchors ?? VENDOR_ROOTS.get('mds') ?? []).map(
    (pem) => new Certificate(pem),
  );
  const problem = chainProblem(chain, anchors, Date.now());
  if (problem) throw new Error(problem);
  if (!jwt.isSignedBy(chain[0])) throw new Error('its signature is wrong');

  const { payload, parsedNextUpdate } = await withRoots([], () => verifyMDSBlob(blob));
  if (parsedNextUpdate.getTime() < Date.now())
    new Logger('Passkey').warn(
      `attestation.metadata was due for an update on ${payload.nextUpdate}.`,
    );

  const models = new Map<string, Model>();
  for (const { aaguid, attestationCertificateKeyIdentifiers = [], ...entry } of payload.entries) {
    const model = {
      roots: entry.metadataStatement?.attestationRootCertificates ?? [],
      attestationTypes: entry.metadataStatement?.attestationTypes ?? [],
      fatalStatus: entry.statusReports.find(({ status }) => FATAL.includes(status))?.status,
    };
    for (const name of [aaguid, ...attestationCertificateKeyIdentifiers])
      if (name) models.set(name.toLowerCase(), model);
  }
  return models;
}

/** The model that an AAGUID claims, and the one whose attestation key signed. */
export async function lookUp(models: Models, aaguid: string, leaf: Certificate | undefined) {
  const keyId = leaf && Buffer.from(await leaf.parsed.publicKey.getKeyIdentifier()).toString('hex');
  return { byAaguid: models.get(aaguid), byKey: models.get(keyId ?? '') };
}

/** A root that does not parse vouches for nothing. */
export function rootsOf(model: Model | undefined): Certificate[] {
  return (model?.roots ?? []).flatMap((root) => {
    try {
      return new Certificate(Buffer.from(root, 'base64'));
    } catch {
      return [];
    }
  });
}
