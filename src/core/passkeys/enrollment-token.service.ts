import { Inject, Injectable } from '@nestjs/common';
import { digest } from '../crypto/digest.js';
import { Keyring, nonceOfSealed } from '../crypto/keyring.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import type { LinkKind } from '../../storage/nonce-facts.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import { canonicalEmail, type Account } from '../users/account.js';
import { UserService } from '../users/user.service.js';
import { LinkNumbers } from './ways-in/link-numbers.js';

/** All kinds share this prefix, because a client uses them alike. */
const PREFIX = 'pke_';

/** What a token for an existing user holds, beside the fields of its kind. */
export interface OwnerFields {
  userId: string;
  emailHash: string;
  /** The user's current number when the token was issued. See `LinkNumbers`. */
  number: number;
}

type Sealed<Content> = Content & { expiresAt: number };

/** Tokens that hold these fields of another token expire with it, and share its one use. */
export interface SharedUse {
  nonce: string;
  expiresAt: number;
}

/** A kind of token with which its holder adds a passkey. `Content` is what the token holds. */
export interface EnrollmentKind<Content> {
  /** The key that seals the tokens is derived from this name, so it must never change. */
  name: string;
  /** For a token of an existing user: how it ends together with their other links. */
  links?: {
    kind: LinkKind;
    /** Continues "The enrollment token …", once they have ended. */
    whenEnded: string;
    /** Whether one use ends all of the user's tokens of this kind. By default it ends only that token. */
    useEndsAll?: boolean;
  };
  /** For a kind whose content is sealed in another form than it is used in. */
  format?: { write(content: Sealed<Content>): unknown; read(sealed: unknown): Sealed<Content> };
}

/** A token that was valid when it was opened. */
export type OpenedToken<Content> = Sealed<Content> & {
  kind: EnrollmentKind<Content>;
  nonce: string;
} & (Content extends OwnerFields ? { account: Account } : unknown);

/** The kind that `PasskeyService.createEnrollment` issues. */
export const ENROLLMENT: EnrollmentKind<OwnerFields & { mayLogIn: boolean }> = {
  name: 'enrollment',
  links: { kind: 'enrollment', whenEnded: 'has been cancelled' },
  format: {
    write: ({ userId, emailHash, expiresAt, mayLogIn, number }) => [
      userId,
      emailHash,
      expiresAt,
      mayLogIn,
      number,
    ],
    // The tokens of version 0.1.0 lack the last two entries, and those of 0.2.0 the last.
    read(sealed) {
      const [userId, emailHash, expiresAt, mayLogIn = false, number = 0] = sealed as [
        string,
        string,
        number,
        boolean?,
        number?,
      ];
      return { userId, emailHash, expiresAt, mayLogIn, number };
    },
  },
};

export type Enrollment = OpenedToken<OwnerFields & { mayLogIn: boolean }>;

/** What the checks need of a token of any kind. The fields of a user are there if its kind has `links`. */
type AnyToken = Sealed<Partial<OwnerFields>> & {
  kind: Pick<EnrollmentKind<never>, 'links'>;
  nonce: string;
};

/**
 * Issues, checks and uses up the tokens of links, most of which let their holder add one passkey without signing in.
 * The content is encrypted into the token itself, so nothing is stored until it is used. A token is valid at one
 * relying party.
 */
@Injectable()
export class EnrollmentTokenService {
  private readonly keyrings = new Map<string, Keyring>();

  constructor(
    private readonly storage: PasskeyStorage,
    private readonly users: UserService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  using(storage: PasskeyStorage): EnrollmentTokenService {
    return new EnrollmentTokenService(storage, this.users, this.settings);
  }

  /** What a token must hold to be for this user, and to end with their links of this kind. */
  async ownerFields(account: Account, kind: LinkKind): Promise<OwnerFields> {
    const number = await new LinkNumbers(this.storage.nonces, kind, account.id).current();
    return { userId: account.id, emailHash: emailHashOf(account), number };
  }

  issue<Content>(
    kind: EnrollmentKind<Content>,
    content: Content,
    rpId: string,
    ttlMs = this.settings.enrollmentTtlMs,
  ): string {
    const dated = { expiresAt: Date.now() + ttlMs, ...content };
    const json = JSON.stringify(kind.format?.write(dated) ?? dated);
    return PREFIX + this.keyringOf(kind.name).seal(Buffer.from(json), rpId).toString('base64url');
  }

  /** Like `issue`. It also returns what further tokens must hold to share this token's use. */
  issueShared<Content>(kind: EnrollmentKind<Content>, content: Content, rpId: string) {
    const expiresAt = Date.now() + this.settings.enrollmentTtlMs;
    const token = this.issue(kind, { ...content, expiresAt }, rpId);
    const use: SharedUse = { nonce: nonceOfSealed(bytesOf(token)), expiresAt };
    return { token, use };
  }

  /**
   * Checks a token without using it up. Returns undefined if it is not of this kind. `token` may be anything
   * that a client sent.
   */
  async open<Content extends object>(
    kind: EnrollmentKind<Content>,
    token: unknown,
    rpId: string,
  ): Promise<OpenedToken<Content> | undefined> {
    const bytes = bytesOf(typeof token === 'string' ? token.trim() : '');
    const json = this.keyringOf(kind.name).open(bytes, rpId)?.toString();
    if (json === undefined) return undefined;

    const sealed: unknown = JSON.parse(json);
    const opened: AnyToken = {
      nonce: nonceOfSealed(bytes),
      ...(kind.format?.read(sealed) ?? (sealed as Sealed<Content>)),
      kind,
    };
    if (Date.now() >= opened.expiresAt) throw tokenRefused('has expired');
    const account = kind.links && (await this.accountOf(opened));
    if (!kind.links?.useEndsAll && (await this.storage.nonces.isSpent(opened.nonce)))
      throw tokenRefused('has been used');
    await refuseIfLinksHaveEnded(opened, this.storage);
    return { ...opened, account } as unknown as OpenedToken<Content>;
  }

  /** Like `open`, but it refuses any token that is not from `createEnrollment`. */
  async openEnrollment(token: unknown, rpId: string): Promise<Enrollment> {
    const enrollment = await this.open(ENROLLMENT, token, rpId);
    if (!enrollment) throw tokenRefused('is not valid here');
    return enrollment;
  }

  /** Checks the token again and uses it up. `storage` must work in the transaction that stores the passkey. */
  async spend(token: AnyToken, storage: PasskeyStorage): Promise<void> {
    const {
      kind: { links },
      userId = '',
      number = 0,
    } = token;
    if (links?.useEndsAll) {
      if (!(await new LinkNumbers(storage.nonces, links.kind, userId).end(number)))
        throw tokenRefused(links.whenEnded);
      return;
    }
    await refuseIfLinksHaveEnded(token, storage);
    if (!(await storage.nonces.spend(token.nonce, token.expiresAt)))
      throw tokenRefused('has been used');
  }

  private async accountOf({ userId = '', emailHash }: AnyToken): Promise<Account> {
    const account = await this.users.find(userId);
    if (!account || emailHashOf(account) !== emailHash)
      throw tokenRefused('is for an account that has changed');
    return account;
  }

  private keyringOf(name: string): Keyring {
    const keyring = this.keyrings.get(name) ?? new Keyring(this.settings.secret, name);
    this.keyrings.set(name, keyring);
    return keyring;
  }
}

async function refuseIfLinksHaveEnded(
  { kind: { links }, userId = '', number = 0 }: AnyToken,
  { nonces }: PasskeyStorage,
): Promise<void> {
  if (links && (await new LinkNumbers(nonces, links.kind, userId).hasEnded(number)))
    throw tokenRefused(links.whenEnded);
}

function bytesOf(token: string): Buffer {
  return Buffer.from(isEnrollmentToken(token) ? token.slice(PREFIX.length) : '', 'base64url');
}

export function isEnrollmentToken(value: string | undefined): value is string {
  return value?.startsWith(PREFIX) ?? false;
}

/**
 * The token holds this hash, so it stops working when the user's email changes. Nor does it work for a later
 * user who gets the same id but has another email.
 */
export function emailHashOf({ email }: Pick<Account, 'email'>): string {
  return digest(canonicalEmail(email)).slice(0, 16);
}

export function tokenRefused(reason: string): PasskeyError {
  return new PasskeyError('unauthenticated', `The enrollment token ${reason}; ask for a new one.`);
}
