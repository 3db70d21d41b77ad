import { Inject, Injectable } from '@nestjs/common';
import { parse, serialize } from 'cookie';
import { header, type HttpExchange, type PasskeyRequest } from '../options/http-exchange.js';
import type { RelyingParty } from '../options/relying-party.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { PasskeyError } from '../passkey.error.js';
import type { Kind } from './token.store.js';

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

/** Cookie mode. While it is off, nothing here reads, writes or refuses anything. */
@Injectable()
export class Cookies {
  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  read(kind: Kind, request: PasskeyRequest, party: RelyingParty): string | undefined {
    const cookie = this.describe(kind, party);
    const value = cookie && parse(header(request, 'cookie') ?? '')[cookie.name];
    if (value) this.assertOwnSite(request, party);
    return value || undefined;
  }

  /** Without `maxAgeMs`, the cookie goes when the browser closes. */
  write(
    kind: Kind,
    value: string,
    { response }: HttpExchange,
    party: RelyingParty,
    maxAgeMs?: number,
  ): void {
    const cookie = this.describe(kind, party);
    if (!cookie) return;
    const maxAge = maxAgeMs === undefined ? undefined : Math.ceil(maxAgeMs / 1000);
    const line = serialize(cookie.name, value, { ...cookie.attributes, maxAge });
    // Express replaces the app's own cookies unless told to append; Fastify always appends.
    if (response.append) response.append('Set-Cookie', line);
    else response.header('Set-Cookie', line);
  }

  /** SameSite alone lets a sibling subdomain through, and does not stop a forged login. */
  assertOwnSite(request: PasskeyRequest, party: RelyingParty): void {
    if (!this.settings.cookie || SAFE_METHODS.includes(request.method)) return;
    const [origin, site] = [header(request, 'origin'), header(request, 'sec-fetch-site')];
    const isBrowser = origin !== undefined || site !== undefined;
    if (isBrowser && site !== 'same-origin' && !party.origins.includes(origin ?? '')) {
      throw new PasskeyError(
        'origin_mismatch',
        "The request comes from a site that is not one of the relying party's origins.",
      );
    }
  }

  private describe(kind: Kind, party: RelyingParty) {
    if (!this.settings.cookie) return undefined;
    const { name, sameSite, domain } = this.settings.cookie;
    // From the configuration, not the request: behind a proxy, https arrives as http.
    const secure =
      sameSite === 'none' || !party.origins.some((origin) => origin.startsWith('http://'));
    const prefix = !secure ? '' : domain ? '__Secure-' : '__Host-';
    return {
      name: `${prefix}${name}${kind === 'proof' ? '_proof' : ''}`,
      attributes: { httpOnly: true, path: '/', secure, sameSite, domain },
    };
  }
}
