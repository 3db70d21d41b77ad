import { isIP } from 'node:net';
import type { PasskeyRequest } from '../request/http-exchange.js';
import { isExtensionOrigin, readExtensionOrigin } from './extension-origins.js';
import {
  androidApp,
  androidOrigin,
  appleAppId,
  readAndroidOrigin,
  type AndroidApp,
  type AndroidAppOptions,
} from './native-app-options.js';
import { invalid, listOf, optional, record, text, withDefault, type Reader } from './readers.js';

/** The site that passkeys belong to. */
export interface RelyingPartyOptions {
  /**
   * The origins whose pages may use passkeys, such as `https://acme.example`. Beside an `id`, they may also
   * be browser extensions: `chrome-extension://…` or `moz-extension://…`.
   */
  origins: string[];
  /**
   * The domain that passkeys are bound to. Changing it orphans every passkey.
   * @default the origins' host; required when they have more than one, or include an extension
   */
  id?: string;
  /**
   * The name that browsers may show.
   * @default the id
   */
  name?: string;
  /**
   * The origins that may show your pages in a frame during a ceremony.
   * @default []
   */
  topOrigins?: string[];
  /**
   * Origins on other domains that share these passkeys, listed at `/.well-known/webauthn`.
   * @default []
   */
  relatedOrigins?: string[];
  /**
   * Android apps that share them, listed at `/.well-known/assetlinks.json`.
   * @default []
   */
  androidApps?: AndroidAppOptions[];
  /**
   * iOS apps that share them, as `TEAMID.bundle.id`, listed at
   * `/.well-known/apple-app-site-association`. They sign as `https://` and the id.
   * @default []
   */
  iosApps?: string[];
}

/** Picks the relying party for a request, or none. Choose from a fixed list: clients write the Host header. */
export type RelyingPartyResolver = (
  request: PasskeyRequest,
) => Promise<RelyingPartyOptions | null | undefined> | RelyingPartyOptions | null | undefined;

export interface RelyingParty {
  readonly id: string;
  readonly name: string;
  /** Every origin that may sign: the site's, related ones and those of apps. */
  readonly origins: readonly string[];
  readonly topOrigins: readonly string[];
  readonly relatedOrigins: readonly string[];
  readonly androidApps: readonly AndroidApp[];
  readonly iosApps: readonly string[];
}

export function isWithinDomain(host: string, domain: string): boolean {
  return host === domain || host.endsWith(`.${domain}`);
}

/** Reads an address as people type it: any letter case, with or without a scheme. */
export function parseAddress(address: string): URL | null {
  if (address.includes('://')) return URL.parse(address);
  const isLocal = isWithinDomain(URL.parse(`http://${address}`)?.hostname ?? '', 'localhost');
  return URL.parse(`${isLocal ? 'http' : 'https'}://${address}`);
}

const site: Reader<URL> = (value, name) => {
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
  const url = site(value, name);
  const isLocal = url.protocol === 'http:' && isWithinDomain(url.hostname, 'localhost');
  if (url.protocol !== 'https:' && !isLocal)
    invalid(name, 'must use https; only localhost may use http');
  return url.origin;
};

export const siteOrApp: Reader<string> = (value, name) =>
  readAndroidOrigin(text(value, name), name) ??
  readExtensionOrigin(text(value, name), name) ??
  origin(value, name);

export const domain: Reader<string> = (value, name) => site(value, name).hostname;

const readFields = record({
  origins: withDefault(listOf(siteOrApp), []),
  id: optional(domain),
  name: optional(text),
  topOrigins: withDefault(listOf(origin), []),
  relatedOrigins: withDefault(listOf(origin), []),
  androidApps: withDefault(listOf(androidApp), []),
  iosApps: withDefault(listOf(appleAppId), []),
});

function idOf({ origins, id: given }: ReturnType<typeof readFields>, name: string): string {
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
  // Browsers take a parent domain as RP ID, but never a top-level one.
  const stranger = hosts.find(
    (host) => host !== id && !(id.includes('.') && isWithinDomain(host, id)),
  );
  if (stranger !== undefined) {
    invalid(
      name,
      `is ${id}, which browsers refuse on ${stranger}; use that host or a parent domain of it, or move it to relatedOrigins`,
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
  const id = idOf(fields, `${name}.id (PASSKEY_RP_ID)`);
  const apps = [
    ...androidApps.flatMap(({ fingerprints }) => fingerprints.map(androidOrigin)),
    ...iosApps.map(() => `https://${id}`),
  ];
  return Object.freeze({
    ...fields,
    id,
    name: fields.name ?? id,
    origins: Object.freeze([...new Set([...origins, ...relatedOrigins, ...apps])]),
  });
};
