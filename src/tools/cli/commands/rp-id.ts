import { RelyingPartyService } from '../../../core/relying-party/relying-party.service.js';
import { CommandError, messageOf } from '../command-error.js';
import type { RealmContext } from '../command.js';

/** The site that `--rp-id` names, or else the app's only site. */
export async function readRpId({ realm, options }: RealmContext): Promise<string> {
  const relyingParties = await realm.get(RelyingPartyService);
  try {
    return relyingParties.resolveRpId(options['rp-id']);
  } catch (error) {
    throw new CommandError('bad_input', messageOf(error).replace('rpId', '--rp-id'));
  }
}
