import { Inject, Injectable, Logger } from '@nestjs/common';
import { parse, serialize, type SerializeOptions } from 'cookie';
import { PasskeyError } from '../errors/passkey.error.js';
import { isWithinDomain, type RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import {
  bypassesCors,
  headerOf,
  type HttpExchange,
  type PasskeyRequest,
  type PasskeyResponse,
} from '../request/http-exchange.js';
import type { TokenKind } from './opaque-token.repository.js';

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];
/** Each value costs a query. */
const MAX_VALUES = 5;

interface CookieDefinition {
  name: string;
  attributes: SerializeOptions;
}

/**
 * Reads and writes the cookies for tokens, proofs and trusted devices. Without the `cookie` option, it reads
 * and writes none.
 */
@Injectable()
export class CookieService {
  constructor(@Inject(SETTINGS) private readonly settings: Settings) {
    warnOfForeignDomain(settings);
  }

  /**
   * A browser sends several cookies of one name if they differ in domain or path, as after a change of `cookie.domain`.
   * The oldest comes first, and may be stale. If there is any, this also refuses a request that another site has forged.
   */
  read(kind: TokenKind, request: PasskeyRequest, relyingParty: RelyingParty): string[] {
    return this.readCookie(
      this.definitionOf(kind, this.isSecure(relyingParty)),
      request,
      relyingParty,
    );
  }

  /** Like `read`, for the cookie's name without its prefix. `LegacyCookieService` explains why. */
  readUnprefixed(kind: TokenKind, request: PasskeyRequest, relyingParty: RelyingParty): string[] {
    if (!this.acceptsUnprefixed(relyingParty)) return [];
    return this.readCookie(this.definitionOf(kind, false), request, relyingParty);
  }

  /** Whether this is a site whose cookies have a prefix now, but had none in version 0.1.0. */
  acceptsUnprefixed(relyingParty: RelyingParty): boolean {
    const { cookie } = this.settings;
    return (
      !!cookie &&
      cookie.sameSite !== 'none' &&
      hasHttpOrigin(relyingParty) &&
      hasPublicHttpsOrigin(relyingParty)
    );
  }

  /** Without `maxAgeMs`, the browser deletes the cookie when it closes. */
  write(
    kind: TokenKind,
    value: string,
    { response }: HttpExchange,
    relyingParty: RelyingParty,
    maxAgeMs?: number,
  ): void {
    const maxAge = maxAgeMs === undefined ? undefined : Math.ceil(maxAgeMs / 1000);
    setCookie(response, this.definitionOf(kind, this.isSecure(relyingParty)), value, maxAge);
    // The new cookie replaces any unprefixed one, so the browser is told to delete that.
    if (kind !== 'device' && this.acceptsUnprefixed(relyingParty))
      setCookie(response, this.definitionOf(kind, false), '', 0);
  }

  clear(kind: TokenKind, exchange: HttpExchange, relyingParty: RelyingParty): void {
    this.write(kind, '', exchange, relyingParty, 0);
  }

  clearAll(exchange: HttpExchange, relyingParty: RelyingParty): void {
    for (const kind of ['token', 'proof', 'device'] as const)
      this.clear(kind, exchange, relyingParty);
  }

  /**
   * Protects against cross-site request forgery: it refuses a POST, or the like, that a page of another
   * origin sent. The cookie's SameSite attribute is not enough. It lets sibling subdomains through, and
   * cannot stop a forged login.
   *
   * @param usesCookies - Whether a cookie may sign this request in. By default, that is so in cookie mode.
   */
  assertFromOwnSite(
    request: PasskeyRequest,
    relyingParty: RelyingParty,
    usesCookies?: boolean,
  ): void {
    if (!this.mayBeForged(request, relyingParty, usesCookies)) return;
    throw new PasskeyError(
      'origin_mismatch',
      "The request comes from a site that is not one of the relying party's origins.",
    );
  }

  /** Whether `assertFromOwnSite` would refuse the request. */
  mayBeForged(
    request: PasskeyRequest,
    { origins }: RelyingParty,
    usesCookies = !!this.settings.cookie,
  ): boolean {
    const isUnsafeWithCookies = usesCookies && !SAFE_METHODS.includes(request.method);
    if (!isUnsafeWithCookies && !bypassesCors(request)) return false;
    const origin = headerOf(request, 'origin');
    const fetchSite = headerOf(request, 'sec-fetch-site');
    const isFromBrowser = origin !== undefined || fetchSite !== undefined;
    return isFromBrowser && fetchSite !== 'same-origin' && !origins.includes(origin ?? '');
  }

  /**
   * Cookies are Secure, except on a site that runs only on localhost and allows http there, because not every
   * browser keeps a Secure cookie from `http://localhost`. The configured origins decide this, and not the
   * request: behind a proxy, an https request arrives as http.
   */
  private isSecure(relyingParty: RelyingParty): boolean {
    // Browsers accept `SameSite=None` only on a Secure cookie.
    if (this.settings.cookie?.sameSite === 'none') return true;
    return !hasHttpOrigin(relyingParty) || hasPublicHttpsOrigin(relyingParty);
  }

  private readCookie(
    cookie: CookieDefinition | undefined,
    request: PasskeyRequest,
    relyingParty: RelyingParty,
  ): string[] {
    if (!cookie) return [];
    // `parse` gives only the first value of a name, so it gets one pair at a time.
    const values = (headerOf(request, 'cookie') ?? '')
      .split(';')
      .filter((pair) => pair.includes(cookie.name))
      .flatMap((pair) => parse(pair)[cookie.name] || []);
    if (values.length > 0) this.assertFromOwnSite(request, relyingParty);
    // The newest come last.
    return [...new Set(values)].slice(-MAX_VALUES);
  }

  private definitionOf(kind: TokenKind, secure: boolean): CookieDefinition | undefined {
    if (!this.settings.cookie) return undefined;
    const { name, sameSite, domain } = this.settings.cookie;
    const securePrefix = domain ? '__Secure-' : '__Host-';
    return {
      name: `${secure ? securePrefix : ''}${name}${kind === 'token' ? '' : `_${kind}`}`,
      attributes: { httpOnly: true, path: '/', secure, sameSite, domain },
    };
  }
}

/** This is only a warning, because the API may have a host of its own, which is not among the origins. */
function warnOfForeignDomain({ enabled, cookie, relyingParty }: Settings): void {
  const domain = cookie && cookie.domain;
  if (!enabled || !domain || typeof relyingParty === 'function') return;
  if (
    relyingParty.origins.some((origin) => isWithinDomain(URL.parse(origin)?.hostname ?? '', domain))
  )
    return;
  new Logger('Passkey').warn(
    `cookie.domain is ${domain}, which covers none of relyingParty.origins. Unless this API's own host is within it, browsers drop the cookies, and nobody stays signed in.`,
  );
}

function setCookie(
  response: PasskeyResponse,
  cookie: CookieDefinition | undefined,
  value: string,
  maxAge?: number,
): void {
  if (!cookie) return;
  const line = serialize(cookie.name, value, { ...cookie.attributes, maxAge });
  // On Express, `header` would replace the cookies that the app has set. Fastify has no `append`, but always
  // appends.
  if (response.append) response.append('Set-Cookie', line);
  else response.header('Set-Cookie', line);
}

function hasHttpOrigin({ origins }: RelyingParty): boolean {
  return origins.some((origin) => origin.startsWith('http://'));
}

function hasPublicHttpsOrigin({ origins }: RelyingParty): boolean {
  return origins.some(
    (origin) =>
      origin.startsWith('https://') && !isWithinDomain(new URL(origin).hostname, 'localhost'),
  );
}
