import type { MetadataBLOBPayloadEntry } from '@simplewebauthn/server';
import { isRecord } from '../../request/json-values.js';
import { Certificate } from './certificate.js';

/** The module refuses a model for which FIDO's metadata blob has ever reported one of these statuses. */
const FATAL_STATUSES = [
  'REVOKED',
  'USER_VERIFICATION_BYPASS',
  'ATTESTATION_KEY_COMPROMISE',
  'USER_KEY_REMOTE_COMPROMISE',
  'USER_KEY_PHYSICAL_COMPROMISE',
];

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

/** Reads the field `entries` of a FIDO metadata blob. */
export function readModels(entries: unknown): AuthenticatorModels {
  if (!isListOfEntries(entries))
    throw new Error('it must have a list of entries, each with a list of statusReports');
  const models = new Map<string, AuthenticatorModel>();
  for (const { aaguid, attestationCertificateKeyIdentifiers = [], ...entry } of entries) {
    const model = {
      roots: entry.metadataStatement?.attestationRootCertificates ?? [],
      attestationTypes: entry.metadataStatement?.attestationTypes ?? [],
      fatalStatus: entry.statusReports.find(({ status }) => FATAL_STATUSES.includes(status))
        ?.status,
    };
    for (const name of [aaguid, ...attestationCertificateKeyIdentifiers]) {
      const key = name?.toLowerCase();
      // The blob can list one key in two entries. The later entry must not hide a report in the earlier one.
      if (key && !models.get(key)?.fatalStatus) models.set(key, model);
    }
  }
  return models;
}

/** The models that have a fatal status, each with those of its roots that no model without one has. */
export function findCompromisedModels(models: AuthenticatorModels): AuthenticatorModel[] {
  const all = [...new Set(models.values())];
  const soundRoots = new Set(all.flatMap(({ fatalStatus, roots }) => (fatalStatus ? [] : roots)));
  return all
    .filter(({ fatalStatus }) => fatalStatus)
    .map((model) => ({ ...model, roots: model.roots.filter((root) => !soundRoots.has(root)) }));
}

function isListOfEntries(entries: unknown): entries is MetadataBLOBPayloadEntry[] {
  return (
    Array.isArray(entries) &&
    entries.every((entry) => isRecord(entry) && Array.isArray(entry.statusReports))
  );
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
