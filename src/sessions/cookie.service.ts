import { Inject, Injectable } from '@nestjs/common';
import { parse, serialize, type SerializeOptions } from 'cookie';
import { PasskeyError } from '../errors/passkey.error.js';
import { isWithinDomain, type RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import type { HttpExchange, PasskeyRequest, PasskeyResponse } from '../request/http-exchange.js';
import { headerOf } from '../request/read-request.js';
import type { TokenKind } from './opaque-token.repository.js';

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

interface Cookie {
  name: string;
  attributes: SerializeOptions;
}

function setCookie(
  response: PasskeyResponse,
  cookie: Cookie | undefined,
  value: string,
  maxAge?: number,
): void {
  if (!cookie) return;
  const line = serialize(cookie.name, value, { ...cookie.attributes, maxAge });
  // Express replaces the app's own cookies unless told to append; Fastify always appends.
  if (response.append) response.append('Set-Cookie', line);
  else response.header('Set-Cookie', line);
}

function hasPlainHttp({ origins }: RelyingParty): boolean {
  return origins.some((origin) => origin.startsWith('http://'));
}

function hasPublicSite({ origins }: RelyingParty): boolean {
  return origins.some(
    (origin) =>
      origin.startsWith('https://') && !isWithinDomain(new URL(origin).hostname, 'localhost'),
  );
}

/** Cookie mode. While it is off, nothing here reads, writes or refuses anything. */
@Injectable()
export class CookieService {
  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  read(kind: TokenKind, request: PasskeyRequest, relyingParty: RelyingParty): string | undefined {
    return this.readCookie(this.describe(kind, this.isSecure(relyingParty)), request, relyingParty);
  }

  /** Whether 0.1.0 set this site's cookies without the prefix that they have now. */
  hadNoPrefix(relyingParty: RelyingParty): boolean {
    const { cookie } = this.settings;
    return (
      !!cookie &&
      cookie.sameSite !== 'none' &&
      hasPlainHttp(relyingParty) &&
      hasPublicSite(relyingParty)
    );
  }

  /** Reads the cookie under the name that 0.1.0 gave it, where that differs. See `PlantedCookies`. */
  readWithoutPrefix(
    kind: TokenKind,
    request: PasskeyRequest,
    relyingParty: RelyingParty,
  ): string | undefined {
    return this.hadNoPrefix(relyingParty)
      ? this.readCookie(this.describe(kind, false), request, relyingParty)
      : undefined;
  }

  /** Without `maxAgeMs`, the cookie goes when the browser closes. */
  write(
    kind: TokenKind,
    value: string,
    { response }: HttpExchange,
    relyingParty: RelyingParty,
    maxAgeMs?: number,
  ): void {
    const maxAge = maxAgeMs === undefined ? undefined : Math.ceil(maxAgeMs / 1000);
    setCookie(response, this.describe(kind, this.isSecure(relyingParty)), value, maxAge);
    if (this.hadNoPrefix(relyingParty)) setCookie(response, this.describe(kind, false), '', 0);
  }

  /** SameSite alone lets a sibling subdomain through, and does not stop a forged login. */
  assertOwnSite(request: PasskeyRequest, relyingParty: RelyingParty): void {
    if (!this.settings.cookie || SAFE_METHODS.includes(request.method)) return;
    const [origin, site] = [headerOf(request, 'origin'), headerOf(request, 'sec-fetch-site')];
    const isBrowser = origin !== undefined || site !== undefined;
    if (isBrowser && site !== 'same-origin' && !relyingParty.origins.includes(origin ?? '')) {
      throw new PasskeyError(
        'origin_mismatch',
        "The request comes from a site that is not one of the relying party's origins.",
      );
    }
  }

  /** From the configuration, not the request: behind a proxy, https arrives as http. */
  private isSecure(relyingParty: RelyingParty): boolean {
    // Not every browser keeps a Secure cookie from http://localhost, so a site that is only there goes without.
    return (
      this.settings.cookie?.sameSite === 'none' ||
      !hasPlainHttp(relyingParty) ||
      hasPublicSite(relyingParty)
    );
  }

  private readCookie(
    cookie: Cookie | undefined,
    request: PasskeyRequest,
    relyingParty: RelyingParty,
  ): string | undefined {
    const value = cookie && parse(headerOf(request, 'cookie') ?? '')[cookie.name];
    if (value) this.assertOwnSite(request, relyingParty);
    return value || undefined;
  }

  private describe(kind: TokenKind, secure: boolean): Cookie | undefined {
    if (!this.settings.cookie) return undefined;
    const { name, sameSite, domain } = this.settings.cookie;
    const prefix = !secure ? '' : domain ? '__Secure-' : '__Host-';
    return {
      name: `${prefix}${name}${kind === 'proof' ? '_proof' : ''}`,
      attributes: { httpOnly: true, path: '/', secure, sameSite, domain },
    };
  }
}
