import { PasskeyAccountService } from '../../../nest/services/passkey-account.service.js';
import { CommandError } from '../command-error.js';
import type { RealmContext, Result } from '../command.js';
import { describeUser, findUser } from './find-user.js';
import { readRpId } from './rp-id.js';

const MAX_MINUTES = 365 * 24 * 60;

export async function link(context: RealmContext): Promise<Result> {
  const { realm, options } = context;
  const ttlMs = readLifetime(options.minutes) ?? realm.settings.enrollmentTtlMs;
  const enrollment = { ttlMs, rpId: await readRpId(context), login: options.login };
  const user = await findUser(context);
  if (!user.exists)
    throw new CommandError('user_not_found', `The user with the id ${user.id} has been deleted.`);

  const accounts = await realm.get(PasskeyAccountService);
  const expiresAt = new Date(Date.now() + ttlMs);
  if (options.mail) {
    await accounts.invite(user.id, enrollment);
    return { json: { user, expiresAt }, lines: [`Mailed a link to ${describeUser(user)}.`] };
  }
  const address = await accounts.enrollmentLink(user.id, enrollment);
  return { json: { user, expiresAt, link: address }, lines: [address] };
}

function readLifetime(given: string | undefined): number | undefined {
  if (given === undefined) return undefined;
  const minutes = /^\d+$/.test(given.trim()) ? Number(given) : 0;
  if (minutes >= 1 && minutes <= MAX_MINUTES) return minutes * 60_000;
  throw new CommandError('bad_input', `--minutes must be a whole number from 1 to ${MAX_MINUTES}.`);
}
