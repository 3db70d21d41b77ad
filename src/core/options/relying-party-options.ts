import { isIP } from 'node:net';
import type { PasskeyRequest } from '../request/http-exchange.js';
import {
  androidApp,
  androidOrigin,
  appleAppId,
  readAndroidOrigin,
  type AndroidApp,
  type AndroidAppOptions,
} from './native-app-options.js';
import {
  invalid,
  listOf,
  optional,
  record,
  text,
  withDefault,
  type Reader,
  type ReadersOf,
} from './readers.js';

/**
 * The site that passkeys belong to, which WebAuthn calls the relying party.
 *
 * @example
 * ```ts
 * const relyingParty: RelyingPartyOptions = {
 *   id: 'acme.example',
 *   name: 'Acme',
 *   origins: ['https://acme.example', 'https://shop.acme.example'],
 * };
 * ```
 */
export interface RelyingPartyOptions {
  /**
   * The origins of your pages, such as `https://acme.example`. They must use https, except on localhost. If
   * you set `id`, you may also list browser extensions, as `chrome-extension://…` or `moz-extension://…`.
   */
  origins: string[];
  /**
   * The domain that passkeys are bound to, also called the RP ID. If you change it, every existing passkey
   * stops working. It is required if the origins have several hosts, or include a browser extension.
   * @default the host of the origins
   */
  id?: string;
  /**
   * The site name that browsers may show.
   * @default the value of `id`
   */
  name?: string;
  /**
   * The origins of other sites that may show your pages in an iframe while a user registers or uses a
   * passkey.
   * @default []
   */
  topOrigins?: string[];
  /**
   * Origins on other domains that share the passkeys. The module lists them at `/.well-known/webauthn`.
   * @default []
   */
  relatedOrigins?: string[];
  /**
   * Android apps that share the passkeys. The module lists them at `/.well-known/assetlinks.json`.
   * @default []
   */
  androidApps?: AndroidAppOptions[];
  /**
   * iOS apps that share the passkeys, each as `TEAMID.bundle.id`. The module lists them at
   * `/.well-known/apple-app-site-association`. An iOS app reports `https://` followed by `id` as its origin,
   * so this option also allows that origin.
   * @default []
   */
  iosApps?: string[];
  /**
   * The AppID under which your site registered security keys with U2F, the predecessor of WebAuthn, such as
   * `https://acme.example/app-id.json`. It lets those keys sign in once you have imported them. Write it
   * exactly as your site did, because letter case and a final slash count.
   * @default none
   */
  appId?: string;
}

/**
 * Returns the relying party for a request, in an app that serves several sites. If it returns nothing, the
 * module responds with 400 `unknown_relying_party`.
 *
 * Look the host up in a list of your own. Do not build the relying party from the Host header, because a
 * client can send any value there.
 *
 * @example
 * ```ts
 * const sites = new Map([
 *   ['acme.example', { origins: ['https://acme.example'] }],
 *   ['other.example', { origins: ['https://other.example'] }],
 * ]);
 * const relyingParty: RelyingPartyResolver = (request) => sites.get(request.hostname ?? '');
 * ```
 */
export type RelyingPartyResolver = (
  request: PasskeyRequest,
) => Promise<RelyingPartyOptions | null | undefined> | RelyingPartyOptions | null | undefined;

/** `RelyingPartyOptions` after they have been checked, with every default filled in. */
export interface RelyingParty {
  readonly id: string;
  readonly name: string;
  /**
   * Every origin that may use the passkeys: the `origins` option, the related origins and those of native
   * apps.
   */
  readonly origins: readonly string[];
  readonly topOrigins: readonly string[];
  readonly relatedOrigins: readonly string[];
  readonly androidApps: readonly AndroidApp[];
  readonly iosApps: readonly string[];
  readonly appId?: string;
}

export function isWithinDomain(host: string, domain: string): boolean {
  return host === domain || host.endsWith(`.${domain}`);
}

/**
 * Parses an address as people type it, in any letter case and with or without a scheme. A missing scheme
 * becomes http for localhost, and https for any other host.
 */
export function parseAddress(address: string): URL | null {
  if (address.includes('://')) return URL.parse(address);
  const isLocal = isWithinDomain(URL.parse(`http://${address}`)?.hostname ?? '', 'localhost');
  return URL.parse(`${isLocal ? 'http' : 'https'}://${address}`);
}

const siteUrl: Reader<URL> = (value, name) => {
  const url = parseAddress(text(value, name));
  if (!url || url.href !== `${url.origin}/` || url.hostname.includes('*')) {
    invalid(name, 'must name one site, like https://acme.example, with no path or wildcard');
  }
  if (isIP(url.hostname.replace(/^\[|\]$/g, ''))) {
    invalid(
      name,
      'must be a domain name: browsers refuse passkeys on IP addresses, so use localhost',
    );
  }
  return url;
};

const origin: Reader<string> = (value, name) => {
  const url = siteUrl(value, name);
  const isLocal = url.protocol === 'http:' && isWithinDomain(url.hostname, 'localhost');
  if (url.protocol !== 'https:' && !isLocal)
    invalid(name, 'must use https; only localhost may use http');
  return url.origin;
};

/** Reads the origin of an Android app, a browser extension or a website. */
export const siteOrAppOrigin: Reader<string> = (value, name) =>
  readAndroidOrigin(text(value, name), name) ??
  readExtensionOrigin(text(value, name), name) ??
  origin(value, name);

export const domain: Reader<string> = (value, name) => siteUrl(value, name).hostname;

/** A key signs the hash of the AppID's text, so this reader must not normalize the address. */
const u2fAppId: Reader<string> = (value, name) => {
  const address = text(value, name);
  return /^https:\/\/\S+$/i.test(address) && URL.canParse(address)
    ? address
    : invalid(name, 'must be the https address that your U2F keys were registered with');
};

/** Browsers let only an https page ask for an AppID, and only for one on the page's own site. */
export function canAskForAppId(origin: string, rpId: string): boolean {
  const { protocol, hostname } = new URL(origin);
  return protocol === 'https:' && isWithinDomain(hostname, rpId);
}

/**
 * Hosts on one site have at least their last two labels in common. That is too lax under a suffix such as
 * `co.uk`, but a stricter test would need the list of all public suffixes.
 */
function assertAppIdFits({ appId, id, origins }: RelyingParty, name: string): void {
  if (appId === undefined) return;
  const site = id.split('.').slice(-2).join('.');
  if (!isWithinDomain(new URL(appId).hostname, site))
    invalid(name, `must be on the same site as ${id}, or browsers refuse every login`);
  if (!origins.some((entry) => canAskForAppId(entry, id)))
    invalid(name, `needs an https origin within ${id}, because browsers refuse it on any other`);
}

const readFields = record({
  origins: withDefault(listOf(siteOrAppOrigin), []),
  id: optional(domain),
  name: optional(text),
  topOrigins: withDefault(listOf(origin), []),
  relatedOrigins: withDefault(listOf(origin), []),
  androidApps: withDefault(listOf(androidApp), []),
  iosApps: withDefault(listOf(appleAppId), []),
  appId: optional(u2fAppId),
} satisfies ReadersOf<RelyingPartyOptions>);

function resolveRpId({ origins, id: given }: ReturnType<typeof readFields>, name: string): string {
  if (given === undefined && origins.some(isExtensionOrigin))
    invalid(
      name,
      'is required beside a browser extension; set the domain that the extension asks for',
    );
  const sites = origins.filter((entry) => !isExtensionOrigin(entry));
  const hosts = [...new Set(sites.map((entry) => new URL(entry).hostname).filter(Boolean))];
  const id = given ?? (hosts.length === 1 ? hosts[0] : undefined);
  if (id === undefined) {
    invalid(
      name,
      `is required unless the origins have exactly one host (here: ${hosts.join(', ') || 'none'}); set the domain that they share`,
    );
  }
  // Browsers accept an RP ID that is the page's host or a parent domain of it, but not a top-level domain
  // such as "com".
  const hostOutsideId = hosts.find(
    (host) => host !== id && !(id.includes('.') && isWithinDomain(host, id)),
  );
  if (hostOutsideId !== undefined) {
    invalid(
      name,
      `is ${id}, which browsers refuse on ${hostOutsideId}; use that host or a parent domain of it, or move it to relatedOrigins`,
    );
  }
  return id;
}

export const readRelyingParty: Reader<RelyingParty> = (value, name) => {
  const fields = readFields(value ?? {}, name);
  const { origins, relatedOrigins, androidApps, iosApps } = fields;
  if (origins.length + androidApps.length + iosApps.length === 0) {
    invalid(
      `${name}.origins`,
      '(PASSKEY_ORIGINS) must list your site, such as https://acme.example',
    );
  }
  const id = resolveRpId(fields, `${name}.id (PASSKEY_RP_ID)`);
  const appOrigins = [
    ...androidApps.flatMap(({ fingerprints }) => fingerprints.map(androidOrigin)),
    ...iosApps.map(() => `https://${id}`),
  ];
  const relyingParty = Object.freeze({
    ...fields,
    id,
    name: fields.name ?? id,
    origins: Object.freeze([...new Set([...origins, ...relatedOrigins, ...appOrigins])]),
  });
  assertAppIdFits(relyingParty, `${name}.appId`);
  return relyingParty;
};

const EXTENSION_SCHEME = /^(chrome|moz)-extension:/i;
const EXTENSION_ORIGIN = /^([a-z-]+:\/\/[a-z\d-]+)\/?$/;

function isExtensionOrigin(value: string): boolean {
  return EXTENSION_SCHEME.test(value);
}

/**
 * Reads the origin of a browser extension. Returns `undefined` if the value has another scheme, so that the
 * caller can try other kinds of origin. Throws if the scheme is an extension's but the rest is wrong.
 */
function readExtensionOrigin(value: string, name: string): string | undefined {
  if (!isExtensionOrigin(value)) return undefined;
  return (
    EXTENSION_ORIGIN.exec(value.toLowerCase())?.[1] ??
    invalid(
      name,
      'must name one browser extension, like chrome-extension://ID, with no path or wildcard',
    )
  );
}
