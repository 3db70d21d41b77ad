import {
  createECDH,
  createHmac,
  createPrivateKey,
  createPublicKey,
  type KeyObject,
} from 'node:crypto';
import type { INestApplicationContext } from '@nestjs/common';
import { PasskeyService } from '../../nest/services/passkey.service.js';
import { PasskeyError } from '../../core/errors/passkey.error.js';
import { setupError } from '../../core/errors/setup-error.js';
import { invalid, optional, record, secret, text } from '../../core/options/readers.js';
import { domain, isWithinDomain, parseAddress } from '../../core/options/relying-party-options.js';
import { getRealmToken } from '../../core/realms/realm-token.js';
import type { Passkey } from '../../storage/passkey.js';
import type { UserOrId } from '../../core/users/account.js';
import type { RequestOptions } from '../../core/webauthn/options.types.js';
import { VirtualAuthenticator } from './virtual-authenticator.js';

/** The site that a `TestPasskey` is for. */
export interface TestPasskeyOptions {
  /** The origin of your pages, such as `http://localhost:3000`. */
  origin: string;
  /**
   * The relying party's id.
   * @default the host of `origin`
   */
  rpId?: string;
  /**
   * Allows a site other than `localhost` or `*.test`, such as a staging server. Whoever knows `secret` can
   * sign in there as your test users. It needs 32 characters or more.
   */
  dangerouslyAllow?: { rpId: string; secret: string | undefined };
}

/** The part of Playwright's `page.request` that `signIn` uses. */
interface RequestSender {
  post(
    url: string,
    options: { data: object },
  ): Promise<{ status(): number; text(): Promise<string> }>;
}

/** No public site can have one of these domains (RFC 6761). */
const LOCAL_DOMAINS = ['localhost', 'test'];

const readOptions = record({
  origin: text,
  rpId: optional(domain),
  dangerouslyAllow: optional(record({ rpId: domain, secret })),
});

/**
 * A passkey for end-to-end tests. Its key follows from its name, so every process that makes one with the same
 * name has the same passkey. It never counts its signatures, so parallel uses do not look like a copied key.
 *
 * @example
 * ```ts
 * const admin = new TestPasskey('admin', { origin: 'http://localhost:3000' });
 *
 * await admin.saveFor(app, user); // once, where you seed the database
 * await addAuthenticator(page, admin); // in each test
 * ```
 */
export class TestPasskey {
  /** @internal */
  readonly credential: { id: Buffer; rpId: string; userHandle: Buffer; privateKey: KeyObject };
  private readonly origin: string;
  private readonly authenticator: VirtualAuthenticator;

  /** @param name - Any text. Give each user's passkey another. */
  constructor(name: string, options: TestPasskeyOptions) {
    const {
      origin,
      rpId: givenRpId,
      dangerouslyAllow: allowed,
    } = readOptions(options, 'TestPasskey');
    const url = parseAddress(origin) ?? invalid('TestPasskey.origin', 'must be an address');
    const rpId = givenRpId ?? url.hostname;
    const isLocal = LOCAL_DOMAINS.some((local) => isWithinDomain(rpId, local));
    if (!isLocal && allowed?.rpId !== rpId)
      throw setupError(
        `anyone can work out the key of a TestPasskey, so it is only for localhost and *.test. For a staging server, add dangerouslyAllow: { rpId: '${rpId}', secret }.`,
      );

    const derive = (part: string) =>
      createHmac('sha256', allowed?.secret ?? 'nestjs-passkey/testing')
        .update(JSON.stringify([part, rpId, text(name, 'the name of a TestPasskey')]))
        .digest();
    const [id, userHandle, privateKey] = [derive('id'), derive('handle'), toP256Key(derive('key'))];
    this.credential = { id, rpId, userHandle, privateKey };
    this.origin = url.origin;
    this.authenticator = new VirtualAuthenticator({ origin: url.origin, rpId, counter: 0 });
    this.authenticator.addKey({
      id,
      userHandle: userHandle.toString('base64url'),
      hash: 'sha256',
      privateKey,
      counter: 0,
    });
  }

  /**
   * Stores the passkey for a user, or enables it again if they have it. It throws if `NODE_ENV` is `production`.
   *
   * @param app - Your app on the same database, such as from `NestFactory.createApplicationContext`.
   */
  async saveFor(
    app: INestApplicationContext,
    user: UserOrId,
    { realm }: { realm?: string } = {},
  ): Promise<Passkey> {
    if (/^prod/i.test(process.env.NODE_ENV?.trim() ?? ''))
      throw setupError('a TestPasskey is not saved while NODE_ENV is production.');
    const { id, rpId, userHandle, privateKey } = this.credential;
    const passkeys = await app.resolve<PasskeyService>(
      getRealmToken(PasskeyService, realm),
      undefined,
      { strict: false },
    );
    const findSaved = async () =>
      (await passkeys.list(user)).find(
        ({ credentialId }) => credentialId === id.toString('base64url'),
      );
    const publicKey = createPublicKey(privateKey).export({ type: 'spki', format: 'pem' });
    const fields = {
      credentialId: id,
      publicKey,
      userHandle,
      rpId,
      uvInitialized: true,
      label: 'Test passkey',
    };
    const saved =
      (await findSaved()) ??
      // Another worker may be saving the same passkey.
      (await passkeys.import(user, fields).catch((error: unknown) => {
        if (error instanceof PasskeyError && error.code === 'credential_exists') return findSaved();
        throw error;
      }));
    if (!saved) throw setupError('another user has a TestPasskey of this name. Give each its own.');
    return passkeys.enable(user, saved);
  }

  /** Signs the server's options, and returns the body for `/login` or `/verify`. */
  get(options: RequestOptions): ReturnType<VirtualAuthenticator['get']> {
    return this.authenticator.get(options);
  }

  /**
   * Signs in without a page, and returns the body of `/login`. With Playwright's `page.request`, the page gets
   * the cookies, in any browser.
   *
   * @param baseUrl - The address of the module's routes, or their path on `origin`.
   */
  async signIn<Body = { token?: string }>(
    request: RequestSender,
    baseUrl = '/api/passkeys',
  ): Promise<Body> {
    const post = async <Answer>(path: string, data: object) => {
      const url = `${new URL(baseUrl, this.origin).href.replace(/\/+$/, '')}/${path}`;
      const response = await request.post(url, { data });
      const body = await response.text();
      if (response.status() < 300) return JSON.parse(body || '{}') as Answer;
      const hint = body.includes('unknown_credential')
        ? ' Call saveFor first, on the same database.'
        : '';
      throw new Error(`${url} answered ${response.status()}: ${body}${hint}`);
    };
    return post<Body>('login', this.get(await post<RequestOptions>('verify/options', {})));
  }
}

function toP256Key(scalar: Buffer): KeyObject {
  const curve = createECDH('prime256v1');
  curve.setPrivateKey(scalar);
  // The point is one byte that names its format, and then its two coordinates.
  const point = curve.getPublicKey();
  const [d, x, y] = [scalar, point.subarray(1, 33), point.subarray(33)].map((bytes) =>
    bytes.toString('base64url'),
  );
  return createPrivateKey({ format: 'jwk', key: { kty: 'EC', crv: 'P-256', d, x, y } });
}
