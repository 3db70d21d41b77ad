import { PasskeyAccountService } from '../../../nest/services/passkey-account.service.js';
import { PasskeyService } from '../../../nest/services/passkey.service.js';
import type { RealmContext, Result } from '../command.js';
import { confirm, counted } from '../terminal.js';
import { describeUser, findUser } from './find-user.js';

export async function lockDown(context: RealmContext): Promise<Result> {
  const { realm, options, terminal } = context;
  const user = await findUser(context);
  const passkeys = await (await realm.get(PasskeyService)).list(user.id);
  const disabledPasskeys = passkeys.filter(({ enabled }) => enabled).length;
  const what = `${counted(disabledPasskeys, 'passkey')} of ${describeUser(user)}`;
  if (!options.yes)
    await confirm(terminal, `This disables ${what}, and ends their sessions, codes and links.`);
  await (await realm.get(PasskeyAccountService)).lockDown(user.id);
  return {
    json: { user, disabledPasskeys },
    lines: [
      `Disabled ${what}, and ended their sessions, codes and links.`,
      'The command "link" gives the owner a way back in.',
    ],
  };
}
