import type { Connection } from './connection.js';
import { readResponseBody } from './errors.js';

/**
 * Calls one of the two routes that take an enrollment token. The token goes in the body, because a proxy with
 * Basic authentication needs the header `Authorization` for itself. The module answers with the kind of token that it
 * has read there. Version 0.2.0 and an app's own controller do not, and so get the token again, as a bearer token.
 *
 * @param isBearerNeeded - Whether an earlier answer has shown that.
 */
export async function callWithEnrollmentToken(
  server: Connection,
  route: 'POST /register/options' | 'POST /register',
  fields: object,
  token: string,
  isBearerNeeded = false,
): Promise<{ body: unknown; tokenKind?: string }> {
  if (!isBearerNeeded) {
    const response = await server.call(route, { ...fields, enrollment_token: token }, {});
    const tokenKind = response.headers.get('X-Passkey-Token-Kind') ?? undefined;
    // Options that do not come from the token would be those of whoever is signed in by a cookie.
    const hasStoredPasskey = response.ok && route === 'POST /register';
    const isFromGateway = response.status > 500;
    if (tokenKind || hasStoredPasskey || isFromGateway)
      return { body: await readResponseBody(response), tokenKind };
  }
  const request = server.createRequest(route, { body: fields, bearer: token });
  return { body: await readResponseBody((await server.sendToRoute(request, {})).response) };
}
