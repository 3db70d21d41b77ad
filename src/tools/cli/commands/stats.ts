import { providerOf } from '../../../core/webauthn/aaguid.js';
import { PasskeyStorage } from '../../../storage/passkey-storage.js';
import type { PasskeyRecord, PasskeyStore } from '../../../storage/passkey.store.js';
import type { RealmContext, Result } from '../command.js';
import { table } from '../terminal.js';

const USERS_PER_QUERY = 200;
const DAY_MS = 86_400_000;

const LAST_USE = {
  within7Days: 'Within 7 days',
  within30Days: '8 to 30 days ago',
  within90Days: '31 to 90 days ago',
  earlier: 'Earlier',
  never: 'Never',
};
type Period = keyof typeof LAST_USE;

class Count {
  users = 0;
  passkeys = 0;
}

/** Only `all` and `disabled` count disabled passkeys. */
class Statistics {
  readonly all = new Count();
  readonly enabled = new Count();
  readonly disabled = new Count();
  readonly synced = new Count();
  readonly notSynced = new Count();
  readonly lastUse = Object.fromEntries(
    Object.keys(LAST_USE).map((period) => [period, new Count()]),
  ) as Record<Period, Count>;
  readonly providers = new Map<string | null, Count>();

  addUser(passkeys: PasskeyRecord[]): void {
    const enabled = passkeys.filter((passkey) => passkey.enabled);
    this.all.users += 1;
    this.all.passkeys += passkeys.length;
    this.disabled.passkeys += passkeys.length - enabled.length;
    (enabled.length > 0 ? this.enabled : this.disabled).users += 1;
    if (enabled.length === 0) return;

    for (const { backedUp, lastUsedAt, aaguid } of enabled) {
      this.enabled.passkeys += 1;
      (backedUp ? this.synced : this.notSynced).passkeys += 1;
      this.lastUse[periodOf(Number(lastUsedAt))].passkeys += 1;
      this.ofProvider(aaguid).passkeys += 1;
    }
    (enabled.some(({ backedUp }) => backedUp) ? this.synced : this.notSynced).users += 1;
    const latestUse = Math.max(...enabled.map(({ lastUsedAt }) => Number(lastUsedAt)));
    this.lastUse[periodOf(latestUse)].users += 1;
    for (const count of new Set(enabled.map(({ aaguid }) => this.ofProvider(aaguid))))
      count.users += 1;
  }

  /** All unknown models share one count, because an authenticator can make up any number of them. */
  private ofProvider(aaguid: string): Count {
    const provider = providerOf(aaguid);
    const count = this.providers.get(provider) ?? new Count();
    this.providers.set(provider, count);
    return count;
  }
}

export async function stats({ realm }: RealmContext): Promise<Result> {
  const statistics = new Statistics();
  for await (const passkeys of passkeysOfEachUser((await realm.get(PasskeyStorage)).passkeys))
    statistics.addUser(passkeys);

  const { all, enabled, disabled, synced, notSynced, lastUse } = statistics;
  const providers = [...statistics.providers]
    .map(([provider, { users, passkeys }]) => ({ provider, users, passkeys }))
    .sort((first, second) => second.passkeys - first.passkeys);
  const row = (name: string, { users, passkeys }: Record<keyof Count, number>) => [
    name,
    users,
    passkeys,
  ];
  return {
    json: { all, enabled, disabled, synced, notSynced, providers, lastUse },
    lines: table([
      ['', 'Users', 'Passkeys'],
      row('With a passkey', all),
      row('  Enabled', enabled),
      row('    Synced', synced),
      row('    Not synced', notSynced),
      row('  Disabled', disabled),
      ['Provider'],
      ...providers.map((count) => row(`  ${count.provider ?? 'Unknown'}`, count)),
      ['Last use'],
      ...Object.entries(LAST_USE).map(([key, name]) => row(`  ${name}`, lastUse[key as Period])),
    ]),
  };
}

/** A `time` of 0 stands for a passkey that was never used. */
function periodOf(time: number): Period {
  if (!time) return 'never';
  const days = (Date.now() - time) / DAY_MS;
  if (days <= 7) return 'within7Days';
  if (days <= 30) return 'within30Days';
  return days <= 90 ? 'within90Days' : 'earlier';
}

/**
 * A scan gives a user's passkeys far apart, and a list of the users seen so far would grow without end. So this
 * looks up the owners of each batch, and yields a user with the batch that has their first passkey.
 */
async function* passkeysOfEachUser(store: PasskeyStore): AsyncGenerator<PasskeyRecord[]> {
  const ownerById = new Map<number, string>();
  async function* usersOfBatch() {
    const byUser = new Map<string, PasskeyRecord[]>();
    for (const passkey of await store.listByUsers([...new Set(ownerById.values())])) {
      const userId = String(passkey.userId);
      byUser.set(userId, [...(byUser.get(userId) ?? []), passkey]);
    }
    yield* [...byUser.values()].filter(([first]) => first && ownerById.has(first.id));
    ownerById.clear();
  }
  for await (const { id, userId } of store.scan()) {
    ownerById.set(id, String(userId));
    if (ownerById.size === USERS_PER_QUERY) yield* usersOfBatch();
  }
  yield* usersOfBatch();
}
