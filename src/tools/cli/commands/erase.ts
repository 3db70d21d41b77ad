import { PasskeyAccountService } from '../../../nest/services/passkey-account.service.js';
import { PasskeyService } from '../../../nest/services/passkey.service.js';
import { isValueThatDoesNotFit } from '../../../storage/tables/database-errors.js';
import { CommandError } from '../command-error.js';
import type { RealmContext, Result } from '../command.js';
import { confirm, counted } from '../terminal.js';
import { describeUser, findUserOrDeletedId } from './find-user.js';

export async function erase(context: RealmContext): Promise<Result> {
  const { realm, options, terminal } = context;
  const user = await findUserOrDeletedId(context);
  const deletedPasskeys = (await (await realm.get(PasskeyService)).list(user.id)).length;
  const what = `${counted(deletedPasskeys, 'passkey')} and all else that the module holds about ${describeUser(user)}`;
  if (!options.yes) await confirm(terminal, `This deletes ${what}. It cannot be undone.`);
  await (await realm.get(PasskeyAccountService)).erase(user.id).catch((error: unknown) => {
    // PostgreSQL refuses an id that its column could not hold, such as text for a number.
    if (user.exists || !isValueThatDoesNotFit(error)) throw error;
    throw new CommandError('user_not_found', `No user can have had the id "${user.id}".`);
  });
  return { json: { user, deletedPasskeys }, lines: [`Deleted ${what}.`] };
}
