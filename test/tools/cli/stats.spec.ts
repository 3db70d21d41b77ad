import { PasskeyService } from 'nestjs-passkey';
import { AAGUID, keyOf, makePasskey } from '../../features/import/source-rows.js';
import { useAccountApp } from '../../support/accounts.js';
import { describeOnEachStorage } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';
import { cliFor } from './run-cli.js';

const daysAgo = (days) => new Date(Date.now() - days * 86_400_000);
const count = (users, passkeys) => ({ users, passkeys });

describeOnEachStorage('stats', (engine) => {
  const app = useAccountApp({ engine, users: User, options: { maxPasskeys: 1000 } });
  const cli = cliFor(app);
  const key = keyOf(makePasskey());
  let made = 0;
  const add = (user, fields?) =>
    app.nest.get(PasskeyService).import(user, {
      ...key,
      credentialId: Buffer.from(`credential number ${++made}`),
      adoptUserHandle: true,
      uvInitialized: true,
      ...fields,
    });

  it('counts nothing in an empty database', async () => {
    expect((await cli('stats', '--json')).json).toMatchObject({ all: count(0, 0), providers: [] });
  });

  it('counts each user once, also if their passkeys are in different batches', async () => {
    const [synced, busy, lockedOut] = [await app.signUp(), await app.signUp(), await app.signUp()];
    await app.signUp();
    await add(synced, { lastUsedAt: daysAgo(100) });
    await add(lockedOut, { enabled: false, backedUp: true });
    for (let i = 0; i < 200; i++) await add(busy);
    await add(synced, { backedUp: true, aaguid: AAGUID, lastUsedAt: daysAgo(10) });

    expect((await cli('stats', '--json')).json).toEqual({
      all: count(3, 203),
      enabled: count(2, 202),
      disabled: count(1, 1),
      synced: count(1, 1),
      notSynced: count(1, 201),
      providers: [
        { provider: null, ...count(2, 201) },
        { provider: 'Google Password Manager', ...count(1, 1) },
      ],
      lastUse: {
        within7Days: count(0, 0),
        within30Days: count(1, 1),
        within90Days: count(0, 0),
        earlier: count(0, 1),
        never: count(1, 200),
      },
    });
    expect((await cli('stats')).stdout).toMatch(/^With a passkey +3 +203$/m);
  });
});
