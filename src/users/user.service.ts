import { PasskeyError } from '../errors/passkey.error.js';
import { setupError } from '../errors/setup-error.js';
import { isRecord } from '../request/json-values.js';
import type { Database } from '../storage/typeorm/database/database.js';
import type { Passkey } from '../storage/typeorm/entities/passkey.entity.js';

/** What the module needs to know of a user. */
export interface PasskeyAccount {
  id: string | number | bigint;
  name?: string | null;
  email?: string | null;
}

/** Finds users that are not a TypeORM entity. What it returns is what `@PasskeyUser()` gives. */
export interface PasskeyUserProvider<User extends PasskeyAccount = PasskeyAccount> {
  findById(id: string): Promise<User | null | undefined> | User | null | undefined;
  /** `email` is trimmed and in lower case; match it without regard to case. */
  findByEmail(email: string): Promise<User | null | undefined> | User | null | undefined;
}

/** A user's entity, or what the user provider returned, or just the id. */
export type UserOrId = object | string | number | bigint;

/** A user, as the module sees one. */
export interface Account {
  /** For comparing. */
  id: string;
  /** For answers: the id in the app's own type. */
  originalId: string | number;
  name: string;
  email: string;
  /** The app's own object. */
  user: object;
}

export function userIsGone(): PasskeyError {
  return new PasskeyError('unauthenticated', 'This user no longer exists.');
}

/** What an authenticator shows for the user. */
export function namesOf({ id, name, email }: Account): { name: string; displayName: string } {
  return { name: email || name || id, displayName: name || email || id };
}

export function canonicalEmail(email: string): string {
  return email.trim().toLowerCase().normalize('NFC');
}

/** An id as a string, or undefined for what cannot be one. */
export function idToString(id: unknown): string | undefined {
  if (typeof id === 'string') return id || undefined;
  return typeof id === 'bigint' || Number.isSafeInteger(id) ? String(id) : undefined;
}

/** The app's users. Whatever a database or provider finds, the match is decided here. */
export abstract class UserService {
  /** Whether users are a TypeORM entity. A passkey's `userId` then has the type of its key. */
  abstract readonly areEntities: boolean;
  /** Whether a passkey's user is loaded in the same statement as the passkey. */
  abstract readonly joined: boolean;

  /** The same users, as the app's transaction in `database` sees them. */
  abstract using(database: Database): UserService;

  protected abstract fieldsOf(user: object): { id: unknown; name?: unknown; email?: unknown };
  protected abstract loadById(id: string): Promise<object[]>;
  protected abstract loadByEmail(email: string): Promise<object[]>;

  async find(id: string): Promise<Account | undefined> {
    return this.accounts(await this.loadById(id)).find((account) => account.id === id);
  }

  idOf(user: UserOrId): string {
    const id = idToString(isRecord(user) ? this.fieldsOf(user).id : user);
    if (id === undefined) throw setupError('this call needs a saved user, or the id of one.');
    return id;
  }

  async get(user: UserOrId): Promise<Account> {
    const account = await this.find(this.idOf(user));
    if (!account) throw userIsGone();
    return account;
  }

  /** Several, if the app lets emails differ by letter case alone. */
  async findByEmail(canonical: string): Promise<Account[]> {
    const found = this.accounts(await this.loadByEmail(canonical));
    return found.filter(({ email }) => canonicalEmail(email) === canonical);
  }

  /** Takes the joined user off the passkey, which can then be handed out without it. */
  async ownerOf(passkey: Passkey): Promise<Account | undefined> {
    if (!this.joined) return this.find(String(passkey.userId));
    const { user } = passkey;
    passkey.user = undefined;
    return this.accounts(user ? [user] : [])[0];
  }

  protected accounts(users: object[]): Account[] {
    return users.flatMap((user) => {
      const fields = this.fieldsOf(user);
      const id = idToString(fields.id);
      if (id === undefined && fields.id)
        throw setupError(
          `a user's id must be text or a whole number, and this one is not (${typeof fields.id}).`,
        );
      const [name = '', email = ''] = [fields.name, fields.email].map((value) =>
        typeof value === 'string' ? value : '',
      );
      return id === undefined
        ? []
        : { id, originalId: typeof fields.id === 'number' ? fields.id : id, name, email, user };
    });
  }
}
