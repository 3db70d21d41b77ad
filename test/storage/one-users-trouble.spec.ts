import { Passkey } from 'nestjs-passkey';
import { useAccountApp, withAccountApp } from '../support/accounts.js';
import { bodyOf } from '../support/client.js';
import { createDatabase, describeOn, MYSQL, POSTGRES, queryOnce } from '../support/databases.js';
import { eventually } from '../support/load.js';
import { startProxy } from '../support/proxy.js';
import { openTransaction } from '../support/transactions.js';
import { User } from '../support/user.entity.js';

const WAITING_STATEMENTS = {
  mysql: `SELECT 1 FROM information_schema.PROCESSLIST WHERE DB = DATABASE() AND INFO LIKE '%passkey_credentials%'
    AND ID <> CONNECTION_ID()`,
  postgres: `SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`,
};

const times = (length, work) => Promise.all(Array.from({ length }, work));
const statusesOf = (responses) => [...new Set(responses.map(({ status }) => status))];

for (const isSql of [false, true])
  for (const engine of [MYSQL, POSTGRES].map((engine) => ({ ...engine, isSql }))) {
    const storage = isSql ? 'the SQL storage' : 'TypeORM';
    const config = { engine, users: User, options: { databaseTimeoutMs: 1500 } };

    describeOn(engine, `with ${storage}, a lock on one user's passkey`, () => {
      const app = useAccountApp(config);
      const waitingStatements = () =>
        queryOnce(app.database.options, WAITING_STATEMENTS[engine.type]);

      it.each([
        ['logins', async (person) => app.post('login', await app.sign(person))],
        ['transactions', (_, token) => app.post('recovery-codes', {}, { token })],
        [
          'renames',
          ({ passkey }, token) => app.send('PATCH', `${passkey.id}`, { label: 'New' }, { token }),
        ],
      ])(
        "lets that user's %s take one connection, which it then frees on the server",
        async (_, send) => {
          const [locked, other] = [await app.enrol(), await app.enrol()];
          const token = await app.login(locked);
          const unlock = await openTransaction(app.dataSource, (manager) =>
            manager.update(Passkey, locked.passkey.id, { label: 'Locked' }),
          );
          try {
            const failures = times(15, () => send(locked, token));
            await eventually(async () => expect(await waitingStatements()).toHaveLength(1));
            expect(await app.newCodes(other)).toHaveLength(10);
            expect(statusesOf(await failures)).toEqual([500]);
            await eventually(async () => expect(await waitingStatements()).toEqual([]));
          } finally {
            await unlock();
          }
          expect(app.logs.join()).not.toMatch(/carried out after|not known whether/);
          await app.login(locked);
        },
      );
    });

    describeOn(engine, `with ${storage}, connections that have gone silent`, () => {
      it('are all replaced after one request has timed out', async () => {
        const database = await createDatabase(engine);
        const proxy = await startProxy(database.url);
        const options = { ...database.options, url: proxy.url };
        try {
          await withAccountApp(
            { ...config, database: { ...database, options, isEmpty: true } },
            async (app) => {
              const token = await app.login(await app.enrol());
              await app.takeMails();
              const fillPool = async () => {
                for (const end of await times(10, () => openTransaction(app.dataSource)))
                  await end();
              };
              await fillPool();
              proxy.hang();
              bodyOf(await app.get('/me', { token }), 500);
              // This needs every place in the pool, and has no timeout. So it would hang on any silent connection.
              await fillPool();
              bodyOf(await app.get('/me', { token }));
            },
          );
        } finally {
          await proxy.stop();
          await database.drop();
        }
      });
    });
  }
