import type {
  PublicKeyCredentialCreationOptionsJSON,
  PublicKeyCredentialRequestOptionsJSON,
} from '@simplewebauthn/browser';
import type { PasskeyRouteUrls } from './routes.js';

/** The options of `new PasskeyClient()`. */
export interface PasskeyClientOptions {
  /**
   * The address of the module's routes. The client sends the token and the proof only to the origin of this
   * address.
   * @default '/api/passkeys', or where `client.js` came from if you load the client from that script
   */
  baseUrl?: string;
  /**
   * The addresses of routes that your own controllers serve. An address is a full one, or a path on the
   * origin of `baseUrl`. These routes get the token and the proof on any origin.
   * @example
   * ```ts
   * new PasskeyClient({ routes: { 'POST /login': '/auth/passkey', 'DELETE /:id': '/me/passkeys/:id' } });
   * ```
   */
  routes?: PasskeyRouteUrls;
  /**
   * Where the client keeps the bearer token. In `memory`, a reload signs the user out. `session` lasts as long
   * as the tab, and `local` until the logout, but any script on the origin can read both.
   * @default 'memory'
   */
  tokenStorage?: 'memory' | 'session' | 'local' | TokenStorage;
  /**
   * Headers to add to each request, such as a CSRF token or your app's own bearer token. If you give a
   * function, the client calls it for each request.
   */
  headers?: HeadersInit | (() => HeadersInit | Promise<HeadersInit>);
  /** Fields to add to each body that the client sends to the module's routes. */
  fields?: object;
  /**
   * The `credentials` option of `fetch`. Use `include` in cookie mode if the API is on another origin.
   * @default 'same-origin'
   */
  credentials?: RequestCredentials;
  /**
   * How long the client waits for an answer from one of the module's routes, before it fails with `network`. It does
   * not limit a prompt, nor your own requests through `fetch`.
   * @default 20000
   */
  timeoutMs?: number;
  /**
   * Tells the user's password manager which passkeys the server knows. The password manager permanently
   * deletes the others. So leave this off while you are still importing passkeys, or if two databases share
   * one domain. `confirmEmail` and `deleteAccount` tell it of their own change unless you set `false`.
   * @default false
   */
  signals?: boolean;
  /**
   * Creates and uses passkeys in place of the browser, so that the client runs in React Native.
   * @default the browser's WebAuthn API
   */
  authenticator?: PasskeyAuthenticator;
}

/**
 * Functions that take the server's options and return a credential, both as WebAuthn's JSON, where bytes are
 * base64url. If the user closes the prompt, return `null`. To give any other failure a code, throw a
 * `PasskeyClientError`, or an error with the name that a browser would give it.
 */
export interface PasskeyAuthenticator {
  /** Creates a passkey, as `navigator.credentials.create()` does. */
  create(
    options: Omit<PublicKeyCredentialCreationOptionsJSON, 'extensions'> & { extensions?: object },
  ): CredentialJson | null | Promise<CredentialJson | null>;
  /** Signs the challenge with a passkey, as `navigator.credentials.get()` does. */
  get(
    options: Omit<PublicKeyCredentialRequestOptionsJSON, 'extensions'> & { extensions?: object },
  ): CredentialJson | null | Promise<CredentialJson | null>;
}

/** A new credential or an assertion, as JSON. A field without a value may be missing or `null`. */
export interface CredentialJson {
  id: string;
  rawId?: string | null;
  type: string;
  response: object;
  authenticatorAttachment?: string | null;
  clientExtensionResults?: object | null;
}

/**
 * A place of your own for the bearer token, such as a phone's secure store. Each function may be async.
 *
 * @example
 * ```ts
 * const tokenStorage = {
 *   get: () => sessionStorage.getItem('jwt'),
 *   set: (token: string) => sessionStorage.setItem('jwt', token),
 *   remove: () => sessionStorage.removeItem('jwt'),
 * };
 * ```
 */
export interface TokenStorage {
  /** Returns the token, or nothing if there is none. The client calls it before each request. */
  get(): string | null | undefined | Promise<string | null | undefined>;
  set(token: string): unknown;
  remove(): unknown;
}
