const ROUTES = [
  'POST /register/options',
  'POST /register',
  'POST /verify/options',
  'POST /login',
  'POST /verify',
  'POST /logout',
  'GET /',
  'PATCH /:id',
  'DELETE /:id',
  'GET /signals',
  'POST /signup',
  'POST /signup/code',
  'POST /recover',
  'POST /recover/code',
  'GET /recovery-codes',
  'POST /recovery-codes',
  'GET /sessions',
  'DELETE /sessions',
  'DELETE /sessions/:id',
  'POST /lock-down',
  'POST /email',
  'POST /email/confirm',
  'DELETE /account',
] as const;

/** A route that the client calls, named by its method and its path after `baseUrl`. */
export type PasskeyRoute = (typeof ROUTES)[number];

/** The addresses of the routes that are not in their usual place. */
export type PasskeyRouteUrls = Partial<Record<PasskeyRoute, string>>;

/** As in the module's option `omitRoutes`, letter case, spaces and slashes do not matter in a name. */
const simplify = (name: string) => name.toLowerCase().replace(/[\s/]/g, '');

/** Checks the option `routes`, so that a mistake shows when the client is made, and not at a login. */
export function readRouteUrls(given: Record<string, string | undefined> = {}): PasskeyRouteUrls {
  const urls: PasskeyRouteUrls = {};
  for (const [name, url] of Object.entries(given)) {
    const route = ROUTES.find((known) => simplify(known) === simplify(name));
    if (!route) throw new TypeError(`routes has no "${name}". It has ${ROUTES.join(', ')}.`);
    if (url === undefined) continue;
    if (!/^(\/|https?:\/\/)/i.test(url.trim()))
      throw new TypeError(`routes["${name}"] must start with /, http:// or https://.`);
    // Without the id, the request to delete one passkey might reach a route that deletes them all.
    if (route.includes(':id') && !url.includes(':id'))
      throw new TypeError(`routes["${name}"] must have ":id" in it.`);
    urls[route] = url.trim();
  }
  return urls;
}
