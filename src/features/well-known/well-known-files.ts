import type { RelyingParty } from '../../core/options/relying-party-options.js';
import { isRecord } from '../../core/request/json-values.js';

/**
 * Returns the content of one file, or false if the relying party has nothing to put in it. `managePagePath`
 * is the path of the ready-made page for managing passkeys, if the app serves that page.
 */
export type WellKnownFile = (
  relyingParty: RelyingParty,
  managePagePath: () => string | undefined,
) => object | false;

/**
 * The files under `/.well-known` that tie other domains and native apps to the relying party, by their path.
 */
export const WELL_KNOWN_FILES: Partial<Record<string, WellKnownFile>> = {
  // Password managers read this file to send users to the page where they add and manage passkeys.
  '/.well-known/passkey-endpoints': ({ origins }, managePagePath) => {
    const site = origins.find((origin) => origin.startsWith('http'));
    const path = managePagePath();
    return !!site && path !== undefined && { enroll: site + path, manage: site + path };
  },

  /** @see https://www.w3.org/TR/webauthn-3/#sctn-related-origins */
  '/.well-known/webauthn': ({ relatedOrigins }) =>
    relatedOrigins.length > 0 && { origins: relatedOrigins },

  '/.well-known/apple-app-site-association': ({ iosApps }) =>
    iosApps.length > 0 && { webcredentials: { apps: iosApps } },

  '/.well-known/assetlinks.json': ({ androidApps }) =>
    androidApps.length > 0 &&
    androidApps.map(({ packageName, fingerprints }) => ({
      relation: [
        'delegate_permission/common.handle_all_urls',
        'delegate_permission/common.get_login_creds',
      ],
      target: {
        namespace: 'android_app',
        package_name: packageName,
        sha256_cert_fingerprints: fingerprints.map(toColonHex),
      },
    })),
};

/** Joins several versions of one file. Their lists are joined, and for any other value the first one holds. */
export function mergeFiles(versions: (object | false)[]): object | false {
  return versions
    .filter(Boolean)
    .reduce<unknown>((all, next) => (all ? merge(all, next) : next), false) as object | false;
}

function merge(first: unknown, second: unknown): unknown {
  if (Array.isArray(first) && Array.isArray(second)) {
    const items: unknown[] = first.concat(second);
    return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
  }
  if (!isRecord(first) || !isRecord(second)) return first;
  return Object.fromEntries(
    Object.entries(first).map(([key, value]) => [key, merge(value, second[key])]),
  );
}

/** Writes bytes in the form that Android expects, such as `91:F7:CB`. */
function toColonHex(bytes: Buffer): string {
  return bytes
    .toString('hex')
    .toUpperCase()
    .replace(/..(?!$)/g, '$&:');
}
