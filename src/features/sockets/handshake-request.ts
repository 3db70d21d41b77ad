import type { IncomingHttpHeaders } from 'node:http';
import { parse as parseQuery, unescape, type ParsedUrlQuery } from 'node:querystring';
import { parse as parseCookies } from 'cookie';
import { BYPASSES_CORS, type PasskeyRequest } from '../../core/request/http-exchange.js';
import { isRecord } from '../../core/request/json-values.js';

/** What a client sent to open a WebSocket, or a connection of socket.io. */
export interface Handshake {
  headers: IncomingHttpHeaders;
  url?: string;
  address?: string;
  /** The `auth` option of a socket.io client. The client can put anything in it. */
  auth?: unknown;
}

/**
 * A handshake in the shape of an HTTP request. Each message gets a new one, so whatever is remembered for a
 * request lasts for one message. It copies only what the client sent. A `user` that middleware found when the
 * socket opened is left out, because that user may have signed out since.
 */
export class HandshakeRequest implements PasskeyRequest {
  /** A handshake is a GET, but the page that opens the socket can then send and read anything. */
  readonly [BYPASSES_CORS] = true;
  readonly method = 'GET';
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  readonly hostname?: string;
  readonly ip?: string;
  // The module does not read these three, but the app's `authGuards` and `sessions` class may.
  readonly query: ParsedUrlQuery;
  readonly cookies: Record<string, string | undefined>;
  session?: object;

  constructor(handshake: Handshake) {
    const { headers, url = '/', address } = handshake;
    this.url = url;
    this.ip = address;
    this.hostname = headers.host?.replace(/:\d*$/, '');
    this.query = parseQuery(url.replace(/^[^?]*\??/, ''), '&', '=', { maxKeys: 0 });
    this.cookies = parseCookies(headers.cookie ?? '');
    this.headers = { ...headers };

    const token = credentialIn(handshake, 'token');
    const proof = credentialIn(handshake, 'proof');
    if (token) this.headers.authorization = `Bearer ${token.replace(/^bearer\s+/i, '')}`;
    if (proof) this.headers['x-passkey-proof'] = proof;
    // With the parameter `j`, socket.io polls by JSONP, which any site can do with a script tag. An old
    // browser then says nothing about where the request is from, so it must not pass as a native client.
    if ('j' in this.query) this.headers['sec-fetch-site'] ??= 'cross-site';
  }

  /** Reads a header, as Express does. */
  get(name: string): string | string[] | undefined {
    return this.headers[name.toLowerCase()];
  }

  header(name: string): string | string[] | undefined {
    return this.get(name);
  }
}

/**
 * A browser cannot set headers on a WebSocket. So it sends a token or a proof in socket.io's `auth`, or as a
 * subprotocol such as `passkey.token.<token>`. The URL is never read, because URLs get logged.
 */
function credentialIn({ auth, headers }: Handshake, kind: 'token' | 'proof'): string | undefined {
  const fromAuth = isRecord(auth) ? auth[kind] : undefined;
  if (typeof fromAuth === 'string' && fromAuth.trim()) return fromAuth.trim();
  const prefix = `passkey.${kind}.`;
  const subprotocol = headers['sec-websocket-protocol']
    ?.split(',')
    .map((name) => name.trim())
    .find((name) => name.startsWith(prefix));
  return subprotocol && unescape(subprotocol.slice(prefix.length));
}
