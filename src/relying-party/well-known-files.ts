import type { RelyingParty } from '../options/relying-party-options.js';

/**
 * Returns the content of one file, or false if the relying party has nothing to put in it. `managePagePath`
 * is the path of the ready-made page for managing passkeys, if the app serves that page.
 */
type WellKnownFile = (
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

/** Writes bytes in the form that Android expects, such as `91:F7:CB`. */
function toColonHex(bytes: Buffer): string {
  return bytes
    .toString('hex')
    .toUpperCase()
    .replace(/..(?!$)/g, '$&:');
}
