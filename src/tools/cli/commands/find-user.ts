import { PasskeyRepository } from '../../../core/passkeys/passkey.repository.js';
import { canonicalEmail, type Account } from '../../../core/users/account.js';
import { UserService } from '../../../core/users/user.service.js';
import { CommandError } from '../command-error.js';
import type { RealmContext } from '../command.js';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** The user whom a command is about. */
export interface FoundUser {
  id: string;
  email: string | null;
  name: string | null;
  /** It is false if the app no longer has this user. */
  exists: boolean;
}

/** Finds the one user whom the command's argument names. A deleted user is found while they have passkeys. */
export async function findUser(context: RealmContext): Promise<FoundUser> {
  const user = await search(context);
  if (user) return user;
  const what = context.options.id ? 'id' : 'email or id';
  throw new CommandError('user_not_found', `No user has the ${what} "${argumentOf(context)}".`);
}

/** Like `findUser`, but any id will do. A user whose passkeys were deleted with them may still have links and codes. */
export async function findUserOrDeletedId(context: RealmContext): Promise<FoundUser> {
  const given = argumentOf(context);
  const mayBeId = context.options.id ?? !given.includes('@');
  return mayBeId ? ((await search(context)) ?? deletedUser(given)) : findUser(context);
}

export function describeUser({ id, email, exists }: FoundUser): string {
  if (!exists) return `the id ${id} (the app has no such user)`;
  return email ? `user ${id} (${email})` : `user ${id}`;
}

async function search(context: RealmContext): Promise<FoundUser | undefined> {
  const given = argumentOf(context);
  const users = await context.realm.get(UserService);
  const byEmail = context.options.id ? [] : await users.findByEmail(canonicalEmail(given));
  const byId = await findById(context, given).catch((error: unknown) => {
    // A user provider may throw for an id that is not a number. It has just answered, so this is no outage.
    if (!context.options.id && given.includes('@')) return undefined;
    throw error;
  });
  const others = byEmail.filter(({ id }) => id !== byId?.id).map(existingUser);
  const matches = byId ? [byId, ...others] : others;
  if (matches.length <= 1) return matches[0];
  throw new CommandError(
    'several_users',
    `"${given}" matches ${matches.map(describeUser).join(' and ')}. Give the id of one, with --id.`,
  );
}

async function findById({ realm }: RealmContext, given: string): Promise<FoundUser | undefined> {
  const users = await realm.get(UserService);
  const passkeys = await realm.get(PasskeyRepository);
  // Some database tools show a UUID in capitals.
  for (const id of new Set([given, UUID.test(given) ? given.toLowerCase() : given])) {
    const account = await users.find(id);
    if (account) return existingUser(account);
    if ((await passkeys.list(id)).length > 0) return deletedUser(id);
  }
  return undefined;
}

function argumentOf({ operands: [given = ''] }: RealmContext): string {
  return given.trim();
}

function existingUser({ id, email, name }: Account): FoundUser {
  return { id, email: email || null, name: name || null, exists: true };
}

function deletedUser(id: string): FoundUser {
  return { id, email: null, name: null, exists: false };
}
